import { passageOf } from '../../knowledge/chunk-text.js';
import type { Reranker } from '../../models/types.js';
import { byScore, type Candidate, firstOfEachDocument, type Retrieval } from './candidates.js';

// Alone, a small reranker makes the ranking of long technical questions worse; at this weight it helps.
const LOGIT_WEIGHT = 0.25;
// A chunk this far behind would need ten more log-odds than the first to pass it, so reading it is wasted time.
const REACH = 2.5;
const DEPTH = { least: 2, most: 4, perDocument: 2 };

/**
 * Blends the reranker's opinion of the leading chunks into their scores. Those that it did not read count as the
 * worst that it did. `known` holds its scores from an earlier pass.
 */
export async function rerank(retrieval: Retrieval, reranker: Reranker, known: Candidate[] = []): Promise<Retrieval> {
  const logits = new Map(known.flatMap(({ chunk, logit }) => (logit === null ? [] : [[chunk.id, logit] as const])));
  const leading = firstOfEachDocument(retrieval.candidates, DEPTH.perDocument);
  // Internal articles must not use up the places of those that a draft can cite.
  const citable = leading.filter(({ chunk }) => !chunk.internal);
  const unread = [...new Set([...contenders(leading), ...contenders(citable)])].filter(
    ({ chunk }) => !logits.has(chunk.id),
  );
  const scores = await reranker.score(
    retrieval.querySet.brief,
    unread.map(({ chunk }) => passageOf(chunk)),
  );
  for (const [at, { chunk }] of unread.entries()) logits.set(chunk.id, scores[at] ?? 0);

  const floor = Math.min(...logits.values());
  const candidates = retrieval.candidates.map((candidate) => {
    const logit = logits.get(candidate.chunk.id) ?? null;
    return { ...candidate, logit, score: candidate.fused + LOGIT_WEIGHT * (logit ?? floor) };
  });
  return { ...retrieval, candidates: candidates.sort(byScore) };
}

function contenders(ranked: Candidate[]): Candidate[] {
  const bar = (ranked[0]?.score ?? 0) - REACH;
  return ranked.slice(0, DEPTH.most).filter(({ score }, at) => at < DEPTH.least || score > bar);
}
