import { clamp, linearScore, type Signals, sigmoid, type Weights } from '../../ranking/linear.js';
import type { IndexedChunk } from '../index/indexed-chunk.js';
import { coverage, isInArticle } from './keyword-search.js';
import type { RankedArticle, Retrieval } from './retrieval.js';
import { closeness } from './vector-search.js';

// In log-odds. Beyond this a lead says only that the other articles are about something else.
const CLEAR_LEAD = 7;

/** The chance that the article is one that answers the request. */
export const relevanceOf = (retrieval: Retrieval, article: RankedArticle, weights: Weights) =>
  sigmoid(linearScore(weights, relevanceSignals(retrieval, article)));

/** Unlike the signals that rank, these mean the same among ten articles as among ten thousand. */
export function relevanceSignals({ keywords, vectorMatch, articles }: Retrieval, article: RankedArticle): Signals {
  const { chunk } = article.best;
  const rivals = articles.reduce((sum, { best, share }) => sum + rivalry(best.chunk, chunk) * share, 0);
  const held = coverage(keywords, isInArticle(chunk.documentId), (_, { isAsked }) => isAsked);
  const vectors = article.candidates.flatMap((it) => it.chunk.vector ?? []);
  return {
    base: 1,
    lead: clamp(Math.log((article.share + 1e-30) / (rivals + 1e-30)), -CLEAR_LEAD, CLEAR_LEAD),
    title: article.signals.title ?? 0,
    repliesLink: article.signals.repliesLink ?? 0,
    repliesResemble: article.signals.repliesResemble ?? 0,
    ...(vectorMatch && vectors.length > 0
      ? { coverage: keywords ? held : 0.5, closeness: Math.max(...vectors.map((it) => closeness(vectorMatch, it))) }
      : { coverageAlone: held, withoutVectors: 1 }),
  };
}

/**
 * How much another article's match is a reason for doubt. It is none if that is a copy from another place, or the team's
 * internal notes. A saved reply and an article may well say the same, so between those it is little.
 */
function rivalry(other: IndexedChunk, own: IndexedChunk): number {
  const isCopy =
    other.documentId === own.documentId ||
    other.text.trim() === own.text.trim() ||
    (other.url !== null && other.url === own.url && other.title === own.title);
  if (isCopy || (other.internal && !own.internal)) return 0;
  return other.saved === own.saved ? 1 : 0.1;
}
