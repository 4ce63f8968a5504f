import type { FittedWeights } from '../../ranking/linear.js';
import { withoutVotes } from '../../retrieval/history/votes.js';
import type { SearchIndex } from '../../retrieval/index/search-index.js';
import { historyPointsTo } from '../../retrieval/search/placed-by-history.js';
import type { SearchResult } from '../../retrieval/segments/segments.js';
import type { Body } from '../letter/letter.js';
import { answeredBy, NO_ARTICLES, nearestIsInternal } from '../letter/reasons.js';
import { type Answer, confidenceOf } from './answer.js';

export function whyDrafted(sending: Answer[], { open }: Body): string[] {
  const titles = sending.map(({ article }) => article.best.chunk.title);
  return [answeredBy(titles, { isPartial: open.length > 0 })];
}

/** Names the articles that are sure enough only with the votes of past tickets. */
export function carriedByHistory(sending: Answer[], weights: FittedWeights, minConfidence: number): string[] {
  return sending
    .filter((answer) => {
      const unaided = confidenceOf({ ...answer, signals: withoutVotes(answer.signals) }, weights);
      return unaided < Math.min(minConfidence, confidenceOf(answer, weights));
    })
    .map(({ article }) => historyPointsTo(article));
}

export function whyNotDrafted(likeliest: Answer | undefined, whole: SearchResult | undefined, index: SearchIndex) {
  if (index.entries.size === 0) return NO_ARTICLES;
  const [nearest] = whole?.segments ?? [];
  if (!nearest) return 'No article matches it.';
  const { title, internal } = nearest.best.chunk;
  if (internal) return nearestIsInternal(title);
  return likeliest?.objection ?? `No article clearly answers it. The nearest is "${title}".`;
}
