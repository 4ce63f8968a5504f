import { sql } from 'drizzle-orm';
import { chunkVectors } from '../../db/schema/knowledge.js';
import { nearest } from '../../db/vectors.js';
import { dot } from '../../models/vectors.js';
import { bestKeys, reciprocalRankFusion, zScore } from '../../ranking/fusion.js';
import type { IndexedChunk } from '../index/indexed-chunk.js';
import type { Scope } from '../index/scope.js';
import type { SearchIndex } from '../index/search-index.js';
import type { QuerySet } from '../query/queries.js';
import { type KeywordMatch, matchKeywords, type Scores } from './keyword-search.js';
import { matchVectors, type VectorMatch } from './vector-search.js';

export interface Candidate {
  chunk: IndexedChunk;
  /** Each method's score, mostly in standard deviations; 0 where it did not run. */
  keywords: number;
  vectors: number;
  fused: number;
  /** The reranker's log-odds, if it read this chunk. */
  logit: number | null;
  /** What candidates are ordered by. */
  score: number;
}

/** What was found for one need, best first. */
export interface Retrieval {
  querySet: QuerySet;
  /** How many articles were searched. */
  articleCount: number;
  keywords: KeywordMatch | null;
  vectorMatch: VectorMatch | null;
  candidates: Candidate[];
}

export interface Methods {
  keywords: boolean;
  vectors: boolean;
}

// Chosen on six sets of questions at once; results move little around these values.
const WEIGHTS = { chunkWords: 0.5, documentWords: 1.5, pairs: 12, codes: 3, vectorMatch: 3.5 };

/** Reciprocal rank fusion picks a pool from both methods; then each member gets both methods' z-scores. */
export async function findCandidates(
  { index, allowed, vectors }: Scope,
  querySet: QuerySet,
  { methods, poolSize }: { methods: Methods; poolSize: number },
): Promise<Retrieval> {
  const { embedder } = index;
  const [keywords, vectorMatch] = await Promise.all([
    methods.keywords || !embedder ? matchKeywords(index, querySet) : null,
    methods.vectors && embedder ? matchVectors(embedder, index.sample, querySet.queries, vectors) : null,
  ]);
  const byWords = keywords ? bestByKeywords(index, keywords, poolSize, allowed) : [];
  const byVectors =
    vectorMatch && embedder ? await bestByVectors(index, embedder.id, vectorMatch, poolSize, allowed) : [];
  const pool = reciprocalRankFusion([byWords, byVectors]).slice(0, 1.5 * poolSize);
  const chunks = await index.chunksOf(pool);
  const candidates = pool
    .flatMap((id) => chunks.get(id) ?? [])
    .map((chunk) => scoreChunk({ keywords, vectorMatch }, chunk));
  return {
    querySet,
    articleCount: allowed?.size ?? index.entries.size,
    keywords,
    vectorMatch,
    candidates: candidates.sort(byScore),
  };
}

export const byScore = (a: Candidate, b: Candidate) => b.score - a.score;
const standardised = ({ byId, spread }: Scores, id: number) => zScore(byId.get(id) ?? 0, spread);
const keywordScore = ({ chunks, documents }: KeywordMatch, chunk: number, document: number) =>
  WEIGHTS.chunkWords * standardised(chunks, chunk) + WEIGHTS.documentWords * standardised(documents, document);

export function scoreChunk(match: Pick<Retrieval, 'keywords' | 'vectorMatch'>, chunk: IndexedChunk): Candidate {
  const { pairs = 0, codes = 0 } = match.keywords?.phrasesIn(chunk) ?? {};
  const words = match.keywords ? keywordScore(match.keywords, chunk.id, chunk.documentId) : 0;
  const keywords = words + WEIGHTS.pairs * pairs + WEIGHTS.codes * codes;
  const vectors =
    match.vectorMatch && chunk.vector ? dot(match.vectorMatch.direction, chunk.vector) - match.vectorMatch.offset : 0;
  const fused = keywords + WEIGHTS.vectorMatch * vectors;
  return { chunk, keywords, vectors, fused, logit: null, score: fused };
}

function bestByKeywords(index: SearchIndex, match: KeywordMatch, count: number, allowed: Set<number> | null): number[] {
  const scores = new Map<number, number>();
  for (const id of match.chunks.byId.keys()) scores.set(id, keywordScore(match, id, index.documentOf(id)));
  // One long article must not fill the pool.
  const taken = new Map<number, number>();
  return bestKeys(scores, 5 * count, (id) => allowed?.has(index.documentOf(id)) ?? true)
    .filter((id) => countUp(taken, index.documentOf(id)) <= 3)
    .slice(0, count);
}

async function bestByVectors(
  { db }: SearchIndex,
  model: string,
  match: VectorMatch,
  limit: number,
  allowed: Set<number> | null,
) {
  const where = allowed
    ? sql`id in (select id from chunks where document_id = any(${sql.param([...allowed])}))`
    : undefined;
  const [found = []] = await nearest<number>(db, chunkVectors, { model, queries: [match.direction], limit, where });
  return found.map(({ id }) => id);
}

function countUp(counts: Map<number, number>, key: number): number {
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return count;
}

/** Each document's best few candidates, best first. */
export function firstOfEachDocument(candidates: Candidate[], count = 1): Candidate[] {
  const taken = new Map<number, number>();
  return candidates.filter(({ chunk }) => countUp(taken, chunk.documentId) <= count);
}
