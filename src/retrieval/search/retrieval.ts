import type { Signals } from '../../ranking/linear.js';
import type { Ballot } from '../history/votes.js';
import type { IndexedChunk } from '../index/indexed-chunk.js';
import type { QuerySet } from '../query/queries.js';
import type { KeywordMatch } from './keyword-search.js';
import type { VectorMatch } from './vector-search.js';

/** How the index matches one query set, by each method that ran. */
export interface Matches {
  querySet: QuerySet;
  keywords: KeywordMatch | null;
  vectorMatch: VectorMatch | null;
  ballot: Ballot | null;
}

/** A chunk that may answer. */
export interface Candidate {
  chunk: IndexedChunk;
  signals: Signals;
  /** The reranker's log-odds, if it read this chunk. */
  logit: number | null;
  /** Among the chunks of its article, the chance that this is the one. */
  share: number;
  /** The logarithm of that share times its article's. Candidates are ordered by it. */
  score: number;
}

export interface RankedArticle {
  signals: Signals;
  /** Among the articles that were found, the chance that this is the one. */
  share: number;
  /** In the article's order. */
  candidates: Candidate[];
  best: Candidate;
}

/** What was found for one query set. Both lists are best first. */
export interface Retrieval extends Matches {
  articles: RankedArticle[];
  candidates: Candidate[];
}

export const byScore = (a: Candidate, b: Candidate) => b.score - a.score;

/** The first few articles, and beyond them the first that a draft may cite. */
export function leading(articles: RankedArticle[], count: number): RankedArticle[] {
  const citable = articles.find(({ best }) => !best.chunk.internal);
  return [...new Set([...articles.slice(0, count), ...(citable ? [citable] : [])])];
}

/** The unbroken run of an article's candidates around its best. */
export function runAroundBest({ candidates, best }: RankedArticle): Candidate[] {
  const at = candidates.indexOf(best);
  return candidates.filter(({ chunk }, other) => chunk.position - best.chunk.position === other - at);
}
