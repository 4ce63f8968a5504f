import { codesIn, holdsCode, isCalledError, unlistedCode } from '../retrieval/query/codes.js';
import type { QuerySet } from '../retrieval/query/queries.js';
import { topicStems } from '../retrieval/query/request.js';
import type { Retrieval } from '../retrieval/search/candidates.js';
import { type Segment, sourceText } from '../retrieval/segments/segments.js';

/** What retrieval made of one need. */
export interface SearchResult {
  retrieval: Retrieval;
  segments: Segment[];
}

/** The article that best meets a need, if any. */
export interface Lead {
  querySet: QuerySet;
  /** That article's segments, in its own order. */
  segments: Segment[];
  confidence: number;
  /** Why it cannot be the answer, however well it matches. */
  objection?: string;
}

export interface Plan {
  /** The needs that an article answers, the whole request first. */
  leads: Lead[];
  /** The customer's distinct questions that no article clearly answers. */
  doubtful: Lead[];
}

const UNEXPLAINED_CODE_CONFIDENCE = 0.25;
const SHORT_REQUEST_WORDS = 16;
const QUESTION_CAUTION = 0.2;

/** Only articles that may be quoted count here. */
export function leadOf({ retrieval: { querySet }, segments }: SearchResult): Lead {
  const best = segments.find((segment) => !segment.best.chunk.internal);
  if (!best) return { querySet, segments: [], confidence: 0 };
  const { documentId, title } = best.best.chunk;
  const own = segments
    .filter((it) => it.best.chunk.documentId === documentId)
    .sort((a, b) => sourceText(a).start - sourceText(b).start);
  const code = unexplainedCode([title, ...own.map((it) => sourceText(it).text)].join('\n'), querySet);
  if (!code) return { querySet, segments: own, confidence: best.confidence };
  const objection = `The nearest article, "${title}", does not explain ${code}.`;
  return { querySet, segments: own, confidence: Math.min(best.confidence, UNEXPLAINED_CODE_CONFIDENCE), objection };
}

/** A code that is the whole point of a short request, and that the article lacks. A long request has more to match. */
function unexplainedCode(article: string, { codes, queries }: QuerySet): string | undefined {
  const request = queries[0]?.text ?? '';
  if (codes.some((code) => holdsCode(article, code))) return undefined;
  const isShort = new Set(topicStems(request)).size <= SHORT_REQUEST_WORDS;
  const listsCodes = codesIn(article).length >= 3;
  return (
    (listsCodes || isShort ? unlistedCode(article, codes) : undefined) ??
    codes.find((code) => isShort && isCalledError(request, code))
  );
}

/** Sorts the needs into those that an article answers and those that none does. */
export function planReply(results: SearchResult[], minConfidence: number): Plan {
  const all = results.map(leadOf);
  // A question alone has less to go on than the whole request, and a second answer that is wrong spoils a right one.
  const barFor = ({ querySet }: Lead) =>
    minConfidence + (querySet.question === null ? 0 : (1 - minConfidence) * QUESTION_CAUTION);
  const leads = all.filter((lead) => lead.segments.length > 0 && !lead.objection && lead.confidence >= barFor(lead));
  return { leads, doubtful: all.filter((lead) => lead.querySet.question !== null && !leads.includes(lead)) };
}

export const documentOf = ({ segments }: Lead) => segments[0]?.best.chunk.documentId;
