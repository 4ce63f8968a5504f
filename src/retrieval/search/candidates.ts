import { sql } from 'drizzle-orm';
import { chunkVectors } from '../../db/schema/knowledge.js';
import { nearest } from '../../db/vectors.js';
import { bestKeys, reciprocalRankFusion } from '../../ranking/fusion.js';
import type { FittedWeights, Signals } from '../../ranking/linear.js';
import { type Ballot, linkVotes, voteSignals } from '../history/votes.js';
import type { IndexedChunk } from '../index/indexed-chunk.js';
import type { Scope } from '../index/scope.js';
import type { SearchIndex } from '../index/search-index.js';
import type { QuerySet } from '../query/queries.js';
import { type KeywordMatch, matchKeywords, standardised } from './keyword-search.js';
import { rank } from './rank.js';
import { leading, type Retrieval } from './retrieval.js';
import { chunkSignals } from './signals.js';
import { matchVectors, type VectorMatch } from './vector-search.js';

export interface Methods {
  keywords: boolean;
  vectors: boolean;
}

interface Search {
  methods: Methods;
  poolSize: number;
  weights: FittedWeights;
  askHistory(vectorMatch: VectorMatch | null): Promise<Ballot | null>;
}

// The chunk that sounds like a request is often the introduction, so the leading articles are read beyond it.
const WIDENED = { articles: 4, reach: 12 };
// One long article must not fill the pool.
const KEYWORD_HITS_PER_ARTICLE = 3;
// How many articles join the pool on the word of past replies alone.
const LINKED_ARTICLES = 3;

/** Reciprocal rank fusion picks a pool from both methods; then the fitted models rank its articles and their chunks. */
export async function findCandidates(
  { index, allowed, vectors }: Scope,
  querySet: QuerySet,
  { methods, poolSize, weights, askHistory }: Search,
): Promise<Retrieval> {
  const { embedder } = index;
  const [keywords, vectorMatch] = await Promise.all([
    methods.keywords || !embedder ? matchKeywords(index, querySet) : null,
    methods.vectors && embedder ? matchVectors(embedder, index.sample, querySet.queries, vectors) : null,
  ]);
  const ballot = await askHistory(vectorMatch);
  const matches = { querySet, keywords, vectorMatch, ballot };
  const byWords = keywords ? bestByKeywords(index, keywords, poolSize, allowed) : [];
  const byVectors =
    vectorMatch && embedder ? await bestByVectors(index, embedder.id, vectorMatch, poolSize, allowed) : [];
  const pool = await index.chunksOf(reciprocalRankFusion([byWords, byVectors]).slice(0, 1.5 * poolSize));

  const signalsOf = chunkSignals(matches);
  const known = new Map<number, { chunk: IndexedChunk; signals: Signals }>();
  function rankWith(chunks: Iterable<IndexedChunk>): Retrieval {
    for (const chunk of chunks) if (!known.has(chunk.id)) known.set(chunk.id, { chunk, signals: signalsOf(chunk) });
    const found = [...known.values()];
    const votes = ballot
      ? voteSignals(
          ballot,
          found.map(({ chunk }) => chunk),
        )
      : [];
    const voted = found.map(({ chunk, signals }, at) => ({
      chunk,
      signals: { ...signals, ...votes[at] },
      logit: null,
    }));
    return rank(matches, voted, weights);
  }

  const linked = [...(ballot ? linkVotes(ballot).keys() : [])].filter((id) => allowed?.has(id) ?? true);
  const openings = await Promise.all(
    linked.slice(0, LINKED_ARTICLES).map((documentId) => index.around({ documentId, position: 0 }, WIDENED.reach)),
  );
  const leaders = leading(rankWith([...pool.values(), ...openings.flat()]).articles, WIDENED.articles);
  const neighbours = await Promise.all(leaders.map(({ best }) => index.around(best.chunk, WIDENED.reach)));
  return rankWith(neighbours.flat());
}

function bestByKeywords(index: SearchIndex, match: KeywordMatch, count: number, allowed: Set<number> | null): number[] {
  const scores = new Map<number, number>();
  for (const id of match.chunks.byId.keys()) {
    // The whole article says more than one chunk of it does.
    scores.set(id, standardised(match.chunks, id) + 3 * standardised(match.documents, index.documentOf(id)));
  }
  const taken = new Map<number, number>();
  return bestKeys(scores, 5 * count, (id) => allowed?.has(index.documentOf(id)) ?? true)
    .filter((id) => {
      const hits = (taken.get(index.documentOf(id)) ?? 0) + 1;
      taken.set(index.documentOf(id), hits);
      return hits <= KEYWORD_HITS_PER_ARTICLE;
    })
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
