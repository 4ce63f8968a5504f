import type { Weights } from '../../ranking/linear.js';
import type { Evidence } from '../../result.js';
import { pageAt } from '../index/indexed-chunk.js';
import { relevanceOf } from '../search/relevance.js';
import { type Candidate, leading, type RankedArticle, type Retrieval, runAroundBest } from '../search/retrieval.js';
import { bestRanges, chunkValue } from './rse.js';

/** A run of neighbouring chunks of one document. */
export interface Segment {
  /** In the document's order. */
  members: Candidate[];
  best: Candidate;
  /** That its article answers the request. */
  confidence: number;
}

/** What the search made of one query set. */
export interface SearchResult {
  retrieval: Retrieval;
  segments: Segment[];
}

// Three chunks are about 2,000 characters, which is as much as an agent will read of one passage.
const LIMITS = { maxLength: 3, budget: 9, minValue: 0.1 };

/** Each of the best chunks alone: what retrieval gives without segment extraction. */
export const topChunks = (retrieval: Retrieval, count: number, relevance: Weights): Segment[] =>
  leading(retrieval.articles, count).map((article) =>
    segmentOf([article.best], relevanceOf(retrieval, article, relevance)),
  );

/** The best article's best segment, then the others of all the leading articles by their chance to hold the answer. */
export function extractSegments(retrieval: Retrieval, count: number, relevance: Weights): Segment[] {
  const [first, ...others] = leading(retrieval.articles, count).flatMap((article) => {
    const confidence = relevanceOf(retrieval, article, relevance);
    return runsOf(article).map((members) => segmentOf(members, confidence));
  });
  const chanceOf = ({ members }: Segment) => members.reduce((sum, { score }) => sum + Math.exp(score), 0);
  return first ? [first, ...others.sort((a, b) => chanceOf(b) - chanceOf(a))] : [];
}

/** Relevance is taken against the article's own best chunk, so that a short answer cannot fall below a fixed bar. */
function runsOf(article: RankedArticle): Candidate[][] {
  const run = runAroundBest(article);
  const values = run.map(({ chunk, share }) => {
    const rank = run.filter((other) => other.share > share).length;
    return chunkValue(Math.sqrt(share / article.best.share), rank, chunk.end - chunk.start);
  });
  return bestRanges(values, LIMITS).map(({ start, end }) => run.slice(start, end));
}

export function segmentOf(members: Candidate[], confidence: number): Segment {
  return { members, best: members.reduce((a, b) => (b.score > a.score ? b : a)), confidence };
}

/** The whole request's segments, with each question's best after the first, unless it is there already. */
export function mergeSegments([whole = [], ...questions]: Segment[][]): Segment[] {
  const merged = [...whole.slice(0, 1), ...questions.flatMap((segments) => segments.slice(0, 1)), ...whole.slice(1)];
  const holds = ({ members }: Segment, { best }: Segment) => members.some(({ chunk }) => chunk.id === best.chunk.id);
  return merged.filter((segment, at) => !merged.slice(0, at).some((earlier) => holds(earlier, segment)));
}

/** The segment as it stands in its document, and where it begins there. */
export function sourceText({ members }: Segment): { text: string; start: number } {
  const text = members.map(({ chunk }) => chunk.text).join('');
  const start = members[0]?.chunk.start ?? 0;
  return { text: text.slice(0, (members.at(-1)?.chunk.end ?? 0) - start), start };
}

/** Scores never rise down the list, since the order rests on more than each score does. */
export function evidenceOf(segments: Segment[]): Evidence[] {
  let ceiling = 1;
  return segments.map((segment) => {
    const { document, title, url, internal } = segment.best.chunk;
    const { text } = sourceText(segment);
    ceiling = Math.min(ceiling, segment.confidence);
    return {
      document,
      title,
      url,
      page: pageAt(segment.best.chunk, segment.best.chunk.start),
      score: Number(ceiling.toFixed(3)),
      text,
      internal,
    };
  });
}
