import type { SearchSettings } from '../config/search.js';
import type { Queryable } from '../db/database.js';
import { describeError } from '../errors.js';
import { type Log, warnOnce } from '../log.js';
import type { Models } from '../models/types.js';
import type { FittedWeights } from '../ranking/linear.js';
import type { Evidence } from '../result.js';
import { openHistory } from './history/history.js';
import { allowedDocuments, type Filter, parseSearch, type Scope } from './index/scope.js';
import { searchIndexes } from './index/search-index.js';
import { multiQuery, type QuerySet, withSynonyms } from './query/queries.js';
import { readRequest } from './query/request.js';
import { findCandidates, type Methods } from './search/candidates.js';
import { rerank } from './search/rerank.js';
import type { Retrieval } from './search/retrieval.js';
import { evidenceOf, extractSegments } from './segments/segments.js';

export type SearchMode = 'hybrid' | 'keywords' | 'vectors';

export interface SearchOptions extends Pick<Filter, 'collections' | 'source' | 'type' | 'language' | 'since'> {
  /** How many segments to give; 5 by default. */
  k?: number;
  mode?: SearchMode;
}

export type Retriever = ReturnType<typeof createRetriever>;

const POOL_SIZE = { usual: 40, wide: 100 };

export function createRetriever(parts: {
  db: Queryable;
  models: Models;
  settings: SearchSettings;
  log: Log;
  weights: FittedWeights;
}) {
  const { db, models, settings, log, weights } = parts;
  const indexFor = searchIndexes(db, log);
  const history = openHistory(db);
  const warn = warnOnce(log);

  /** `vectors` holds the queries that are embedded already. With null, the search is by keywords alone. */
  async function open(filter: Filter, vectors: Scope['vectors'] | null): Promise<Scope> {
    const index = await indexFor(vectors ? await models.embedder() : null);
    if (index.entries.size === 0)
      warn('There are no articles yet, so nothing can be answered. Add some with "firstreply ingest <folder>".');
    return { index, allowed: await allowedDocuments(index, filter), vectors: vectors ?? new Map() };
  }

  async function find(
    scope: Scope,
    given: QuerySet,
    { methods, wide }: { methods: Methods; wide: boolean },
  ): Promise<Retrieval> {
    const querySet = withSynonyms(given, settings.synonyms);
    if (scope.index.entries.size === 0 || scope.allowed?.size === 0)
      return { querySet, keywords: null, vectorMatch: null, ballot: null, articles: [], candidates: [] };
    return findCandidates(scope, querySet, {
      methods,
      weights,
      askHistory: (match) => history(scope, querySet, match?.typicalCosine),
      poolSize: wide ? POOL_SIZE.wide : POOL_SIZE.usual,
    });
  }

  /** A reranker that fails costs some accuracy, not the ticket. `onFailure` gets the reason. */
  async function reorder(
    retrieval: Retrieval,
    onFailure: (reason: string) => void,
    earlier?: Retrieval,
  ): Promise<Retrieval> {
    const reranker = retrieval.candidates.length > 0 && (await models.reranker());
    if (!reranker) return retrieval;
    return rerank(retrieval, { reranker, weights, known: earlier?.candidates }).catch((error) => {
      onFailure(`The reranker failed: ${describeError(error)}`);
      return retrieval;
    });
  }

  async function search(
    query: string,
    { k = 5, mode = 'hybrid', ...filter }: SearchOptions = {},
  ): Promise<{ evidence: Evidence[] }> {
    const { text, ...operators } = parseSearch(query.replace(/\0|\p{Surrogate}/gu, ' '));
    if (!text) return { evidence: [] };
    const querySet = multiQuery(readRequest({ subject: '', text }), text);
    const methods = { keywords: mode !== 'vectors', vectors: mode !== 'keywords' };
    const scope = await open({ ...filter, ...operators }, methods.vectors ? new Map() : null);
    const found = await find(scope, querySet, { methods, wide: k > 5 });
    const retrieval = mode === 'hybrid' ? await reorder(found, warn) : found;
    return { evidence: evidenceOf(extractSegments(retrieval, k, weights.relevance).slice(0, k)) };
  }

  return { open, find, reorder, search };
}
