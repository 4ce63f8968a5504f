import { passageOf } from '../../knowledge/chunk-text.js';
import type { Reranker } from '../../models/types.js';
import type { FittedWeights } from '../../ranking/linear.js';
import { rank } from './rank.js';
import type { Candidate, Retrieval } from './retrieval.js';

// A chunk that is this many log-odds behind the first will not pass it, so reading it is wasted time.
const REACH = 2.5;
const DEPTH = { least: 2, most: 4 };

/**
 * Adds the reranker's opinion of the leading chunks to their signals, as its lead over the worst that it read. Those
 * that it did not read count as that worst. `known` holds its scores from an earlier pass.
 */
export async function rerank(
  retrieval: Retrieval,
  { reranker, weights, known = [] }: { reranker: Reranker; weights: FittedWeights; known?: Candidate[] },
): Promise<Retrieval> {
  const { candidates, querySet } = retrieval;
  const logits = new Map(known.flatMap(({ chunk, logit }) => (logit === null ? [] : [[chunk.id, logit] as const])));
  // Internal articles must not use up the places of those that a draft can cite.
  const citable = candidates.filter(({ chunk }) => !chunk.internal);
  const unread = [...new Set([...contenders(candidates), ...contenders(citable)])].filter(
    ({ chunk }) => !logits.has(chunk.id),
  );
  const scores = await reranker.score(
    querySet.brief,
    unread.map(({ chunk }) => passageOf(chunk)),
  );
  for (const [at, { chunk }] of unread.entries()) logits.set(chunk.id, scores[at] ?? 0);

  const worst = Math.min(...logits.values());
  const read = candidates.map(({ chunk, signals }) => {
    const logit = logits.get(chunk.id) ?? null;
    return { chunk, logit, signals: { ...signals, reranker: logit === null ? 0 : logit - worst } };
  });
  return rank(retrieval, read, weights);
}

function contenders(ranked: Candidate[]): Candidate[] {
  const bar = (ranked[0]?.score ?? 0) - REACH;
  return ranked.slice(0, DEPTH.most).filter(({ score }, at) => at < DEPTH.least || score > bar);
}
