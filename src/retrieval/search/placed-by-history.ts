import { linearScore, type Weights } from '../../ranking/linear.js';
import { withoutVotes } from '../history/votes.js';
import type { RankedArticle, Retrieval } from './retrieval.js';

export const historyPointsTo = ({ best }: RankedArticle) =>
  `The team's replies to similar past tickets point to "${best.chunk.title}".`;

/** The leading article, if another would lead without the votes of past tickets. */
export function placedByHistory({ articles: [first, ...others] }: Retrieval, weights: Weights): RankedArticle[] {
  const scoreOf = ({ signals }: RankedArticle) => linearScore(weights, withoutVotes(signals));
  return first && others.some((other) => scoreOf(other) > scoreOf(first)) ? [first] : [];
}
