import { sql } from 'drizzle-orm';
import { chunkVectors } from '../db/schema/knowledge.js';
import { nearest } from '../db/vectors.js';
import { dot } from '../models/vectors.js';
import type { Catalog } from './catalog.js';
import { bestKeys, reciprocalRankFusion, zScore } from './fusion.js';
import type { IndexedChunk } from './indexed-chunk.js';
import { type KeywordMatch, matchKeywords, type Scores } from './keywords.js';
import { type MeaningMatch, matchMeaning } from './meaning.js';
import type { Need } from './queries.js';
import type { Scope } from './scope.js';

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
export interface Findings {
  need: Need;
  /** How many articles were searched. */
  articleCount: number;
  keywords: KeywordMatch | null;
  meaning: MeaningMatch | null;
  candidates: Candidate[];
}

export interface Methods {
  keywords: boolean;
  vectors: boolean;
}

// Chosen on six sets of questions at once; results move little around these values.
const WEIGHTS = { chunkWords: 0.5, documentWords: 1.5, pairs: 12, codes: 3, meaning: 3.5 };

/** Reciprocal rank fusion picks a pool from both methods; then each member gets both methods' z-scores. */
export async function findCandidates(
  { catalog, allowed, vectors }: Scope,
  need: Need,
  { methods, poolSize }: { methods: Methods; poolSize: number },
): Promise<Findings> {
  const { embedder } = catalog;
  const [keywords, meaning] = await Promise.all([
    methods.keywords || !embedder ? matchKeywords(catalog, need) : null,
    methods.vectors && embedder ? matchMeaning(embedder, catalog.sample, need.queries, vectors) : null,
  ]);
  const byWords = keywords ? bestByKeywords(catalog, keywords, poolSize, allowed) : [];
  const byMeaning = meaning && embedder ? await bestByMeaning(catalog, embedder.id, meaning, poolSize, allowed) : [];
  const pool = reciprocalRankFusion([byWords, byMeaning]).slice(0, 1.5 * poolSize);
  const chunks = await catalog.chunksOf(pool);
  const candidates = pool
    .flatMap((id) => chunks.get(id) ?? [])
    .map((chunk) => scoreChunk({ keywords, meaning }, chunk));
  return {
    need,
    articleCount: allowed?.size ?? catalog.entries.size,
    keywords,
    meaning,
    candidates: candidates.sort(byScore),
  };
}

export const byScore = (a: Candidate, b: Candidate) => b.score - a.score;
const standardised = ({ byId, spread }: Scores, id: number) => zScore(byId.get(id) ?? 0, spread);
const keywordScore = ({ chunks, documents }: KeywordMatch, chunk: number, document: number) =>
  WEIGHTS.chunkWords * standardised(chunks, chunk) + WEIGHTS.documentWords * standardised(documents, document);

export function scoreChunk(match: Pick<Findings, 'keywords' | 'meaning'>, chunk: IndexedChunk): Candidate {
  const { pairs = 0, codes = 0 } = match.keywords?.phrasesIn(chunk) ?? {};
  const words = match.keywords ? keywordScore(match.keywords, chunk.id, chunk.documentId) : 0;
  const keywords = words + WEIGHTS.pairs * pairs + WEIGHTS.codes * codes;
  const vectors = match.meaning && chunk.vector ? dot(match.meaning.direction, chunk.vector) - match.meaning.offset : 0;
  const fused = keywords + WEIGHTS.meaning * vectors;
  return { chunk, keywords, vectors, fused, logit: null, score: fused };
}

function bestByKeywords(catalog: Catalog, match: KeywordMatch, count: number, allowed: Set<number> | null): number[] {
  const scores = new Map<number, number>();
  for (const id of match.chunks.byId.keys()) scores.set(id, keywordScore(match, id, catalog.documentOf(id)));
  // One long article must not fill the pool.
  const taken = new Map<number, number>();
  return bestKeys(scores, 5 * count, (id) => allowed?.has(catalog.documentOf(id)) ?? true)
    .filter((id) => countUp(taken, catalog.documentOf(id)) <= 3)
    .slice(0, count);
}

async function bestByMeaning(
  { db }: Catalog,
  model: string,
  match: MeaningMatch,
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
