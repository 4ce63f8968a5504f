import { Annotation } from '@langchain/langgraph';
import type { Classification, Classifier } from '../src/classify/classifier.js';
import type { Understander } from '../src/classify/understand/understander.js';
import { UNREAD, type Understanding } from '../src/classify/understand/understanding.js';
import type { Settings } from '../src/config/schema.js';
import type { Queryable } from '../src/db/database.js';
import type { Body, Letter } from '../src/drafting/letter/letter.js';
import type { Answers } from '../src/drafting/quoted/plan.js';
import type { Writer, WrittenReply } from '../src/drafting/written/writer.js';
import type { Models, TokenUsage } from '../src/models/types.js';
import type { FittedWeights } from '../src/ranking/linear.js';
import type { Draft, Triage } from '../src/result.js';
import type { Scope } from '../src/retrieval/index/scope.js';
import type { QuerySet } from '../src/retrieval/query/queries.js';
import type { Request } from '../src/retrieval/query/request.js';
import type { Rewrites } from '../src/retrieval/query/rewrite.js';
import type { Retriever } from '../src/retrieval/retriever.js';
import type { Retrieval } from '../src/retrieval/search/retrieval.js';
import type { SearchResult, Segment } from '../src/retrieval/segments/segments.js';
import type { Recalibration } from '../src/tickets/calibration/recalibration.js';
import type { TriageOutcome, TriageRequest } from '../src/tickets/triage/triager.js';

/** What the nodes work with. */
export interface AgentParts {
  db: Queryable;
  models: Models;
  settings: Settings;
  /** Maps a built-in confidence to the one that this team's verdicts on such drafts bear out. */
  recalibrationFor(mode: Draft['mode']): Promise<Recalibration>;
  classifier: Classifier;
  understander: Understander;
  retriever: Retriever;
  weights: FittedWeights;
  writer: Writer;
}

/** All are on, except when an evaluation measures what one adds. */
export type Stages = Record<
  'keywords' | 'vectors' | 'rerank' | 'multiQuery' | 'stepBack' | 'segments' | 'reader',
  boolean
>;

export interface Verdict {
  confidence: number;
  /** Before it was calibrated on the team's verdicts. */
  builtInConfidence?: number;
  /** Why there is a draft, or none. */
  reasons: string[];
  /** The passages that were chosen. They go before those that the search ranks first. */
  evidence: Segment[];
}

const latest = <Value>(initial: Value) => Annotation<Value>({ reducer: (_, next) => next, default: () => initial });
const gathered = () =>
  Annotation<string[]>({ reducer: (all, more) => [...new Set([...all, ...more])], default: () => [] });

export const TicketState = Annotation.Root({
  ticket: Annotation<TriageRequest>,
  stages: Annotation<Stages>,
  /** Stop once the segments are found. */
  searchOnly: latest(false),

  ignored: latest<string | null>(null),
  language: latest<string | null>(null),
  request: Annotation<Request>,
  understanding: latest<Understanding>(UNREAD),
  embedding: latest<TriageOutcome['embedding']>(null),
  /** Null when there is no embedder, or it has failed. */
  vectors: latest<Scope['vectors'] | null>(null),
  classification: latest<Classification | null>(null),

  scope: Annotation<Scope>,
  rewrites: latest<Rewrites | null>(null),
  /** The whole request, then each of its distinct questions. `retrievals` and `results` follow this order. */
  querySets: latest<QuerySet[]>([]),
  retrievals: latest<Retrieval[]>([]),
  results: latest<SearchResult[]>([]),
  searches: latest(0),
  /** What the local models read in the leading articles. */
  answers: latest<Answers[]>([]),

  /** How far the chat model has come. Once it has given up, the ticket goes the local way. */
  writing: latest<'not begun' | 'written' | 'given up'>('not begun'),
  /** Its reply, before the fact check. */
  written: latest<WrittenReply | null>(null),
  /** What was made of the passages, by the chat model or else by the local models. */
  verdict: latest<Verdict | null>(null),
  /** A reply that is not yet verified. */
  body: latest<Body | null>(null),
  letter: latest<Letter | null>(null),
  /** Why a reply that was found did not become a draft. */
  withheld: latest<string | null>(null),

  /** An acknowledgement or a question back, for when there is no draft. */
  holdingReply: latest<string | null>(null),
  warnings: gathered(),

  triage: Annotation<Omit<Triage, 'provenance'>>,
  degraded: gathered(),
  tokens: Annotation<TokenUsage>({
    reducer: (sum, more) => ({ input: sum.input + more.input, output: sum.output + more.output }),
    default: () => ({ input: 0, output: 0 }),
  }),
  timings: Annotation<Record<string, number>>({
    reducer: (all, more) => ({
      ...all,
      ...Object.fromEntries(Object.entries(more).map(([step, ms]) => [step, ms + (all[step] ?? 0)])),
    }),
    default: () => ({}),
  }),
});

export type State = typeof TicketState.State;
export type Node = (state: State, parts: AgentParts) => Promise<Partial<State>>;
