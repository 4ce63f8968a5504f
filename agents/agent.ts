import type { Evidence, Triage } from '../src/result.js';
import { traceOf } from '../src/retrieval/trace.js';
import type { TriageOutcome, TriageRequest } from '../src/tickets/triage/triager.js';
import { buildGraph } from './graph.js';
import { writingTask } from './nodes/write.js';
import type { AgentParts, Stages, State } from './state.js';

export type { Stages };
export type AgentRequest = TriageRequest & { stages?: Partial<Stages> };

export interface Agent {
  triage(request: AgentRequest): Promise<TriageOutcome>;
  /** The same search without the draft. `ranking` has each document that was found, best first. */
  retrieve(request: AgentRequest): Promise<{ ranking: { document: string; score: number }[]; evidence: Evidence[] }>;
  /** What the local way found and read, with every signal, for fitting their weights. */
  inspect(request: AgentRequest): Promise<Pick<State, 'results' | 'answers' | 'triage'>>;
  /** The passages that a chat model reads first, or would if there were one. */
  sourcesForChat(request: AgentRequest): Promise<string[]>;
}

const ALL_STAGES: Stages = {
  keywords: true,
  vectors: true,
  rerank: true,
  multiQuery: true,
  stepBack: true,
  segments: true,
  reader: true,
};

export function createAgent(parts: AgentParts): Agent {
  const graph = buildGraph(parts);
  const run = ({ stages, ...ticket }: AgentRequest, searchOnly: boolean) =>
    graph.invoke({ ticket, stages: { ...ALL_STAGES, ...stages }, searchOnly }, { recursionLimit: 30 });

  return {
    async triage(request) {
      const state = await run(request, false);
      return {
        triage: { ...state.triage, provenance: await provenanceOf(state, parts) },
        citedDocuments: state.letter?.citedDocuments ?? [],
        builtInConfidence: state.verdict?.builtInConfidence,
        embedding: state.embedding,
        trace: traceOf(state.results),
      };
    },
    async retrieve(request) {
      const { retrievals, triage } = await run(request, true);
      const ranking = (retrievals[0]?.articles ?? []).map(({ best, share }) => ({
        document: best.chunk.document,
        score: share,
      }));
      return { ranking, evidence: triage.evidence };
    },
    inspect: (request) => run(request, false),
    async sourcesForChat(request) {
      // The wider search belongs to the local way.
      const state = await run({ ...request, stages: { ...request.stages, stepBack: false } }, true);
      if (state.ignored) return [];
      const sources = await parts.writer.sourcesFor(await writingTask(state, parts));
      return sources.map(({ title, text }) => `${title}\n${text}`);
    },
  };
}

async function provenanceOf(state: State, { models }: AgentParts): Promise<Triage['provenance']> {
  const used: Record<string, string> = {};
  const degraded = [...state.degraded];
  const hasCandidates = state.retrievals.some(({ candidates }) => candidates.length > 0);
  for (const role of state.ignored ? [] : (['embedder', 'reranker', 'reader', 'chat'] as const)) {
    if (role === 'reranker' && !(hasCandidates && state.stages.rerank)) continue;
    if (role === 'reader' && !(state.answers.length > 0 && state.stages.reader)) continue;
    const model = await models[role]();
    const problem = models.problem?.(role);
    if (model) used[role] = model.id;
    else if (problem) degraded.push(`No ${role === 'chat' ? 'chat model' : role}: ${problem}`);
  }
  const queries = [...new Set(state.querySets.flatMap((querySet) => querySet.queries.map(({ text }) => text)))];
  return { queries, models: used, timings: state.timings, tokens: state.tokens, degraded };
}
