import { sql } from 'drizzle-orm';
import { batchCache } from '../../db/batch-cache.js';
import { decodeVector } from '../../db/columns.js';
import { type Queryable, queryRows } from '../../db/database.js';
import { searchConfigFor } from '../../db/terms.js';
import { SAVED_REPLY } from '../../knowledge/article.js';
import { embedMissingChunks } from '../../knowledge/missing-vectors.js';
import type { Log } from '../../log.js';
import type { Embedder } from '../../models/types.js';
import type { Collection } from '../../ranking/bm25.js';
import { bestKeys } from '../../ranking/fusion.js';
import { tally } from '../../tally.js';
import { BACKGROUND } from './background.js';
import { type IndexedChunk, readChunks } from './indexed-chunk.js';
import { createSpeller, type Speller } from './spelling.js';
import { openTermIndex, type TermIndex } from './term-index.js';

interface IndexedDocument {
  id: number;
  key: string;
  url: string | null;
  length: number;
  chunkCount: number;
  searchConfig: string;
  collection: string | null;
  internal: boolean;
  saved: boolean;
}

/** The articles at one revision, with what has been read of them so far. Tickets share words, so most reads repeat. */
export interface SearchIndex extends TermIndex {
  db: Queryable;
  embedder: Embedder | null;
  entries: Map<number, IndexedDocument>;
  /** The text search configuration of most of the articles, which names their language. */
  language: string;
  chunks: Collection;
  documents: Collection;
  /** A fixed sample of chunks' vectors, against which a cosine is standardised. */
  sample: Float32Array[];
  chunksOf(ids: Iterable<number>): Promise<Map<number, IndexedChunk>>;
  /** The chunks of the same document up to `reach` places away, with the chunk itself, in order. */
  around(
    chunk: Pick<IndexedChunk, 'documentId' | 'position'> & { version?: number },
    reach: number,
  ): Promise<IndexedChunk[]>;
  speller(): Promise<Speller>;
}

const SAMPLE_SIZE = 400;
// Some ten megabytes.
const CHUNKS_KEPT = 2000;

/** Returns a function that gives the current index, at the cost of one small query while nothing changes. */
export function searchIndexes(db: Queryable, log: Log): (embedder: Embedder | null) => Promise<SearchIndex> {
  const byModel = new Map<string | undefined, { revision: unknown; index: Promise<SearchIndex> }>();
  return async (embedder) => {
    const [{ revision } = {}] = await queryRows<{ revision?: string }>(
      db,
      sql`select sum(revision) as revision from sources`,
    );
    const kept = byModel.get(embedder?.id);
    const current = kept && kept.revision === revision ? kept : { revision, index: readIndex(db, embedder, log) };
    byModel.set(embedder?.id, current);
    return current.index.catch((error) => {
      byModel.delete(embedder?.id);
      throw error;
    });
  };
}

async function readIndex(db: Queryable, embedder: Embedder | null, log: Log): Promise<SearchIndex> {
  if (embedder) await embedMissingChunks({ db, embedder, log });
  const entries = await queryRows<IndexedDocument>(
    db,
    sql`select id, key, length, chunk_count as "chunkCount", search_config as "searchConfig", collection, internal,
               type = ${SAVED_REPLY} as saved,
               (select url from document_versions v where (v.document_id, v.version) = (id, documents.version))
        from documents where removed_at is null`,
  );
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  const length = entries.reduce((sum, entry) => sum + entry.length, 0);
  const size = entries.reduce((sum, entry) => sum + entry.chunkCount, 0);
  const searchConfigs = entries.map(({ searchConfig }) => searchConfig);
  let speller: Promise<Speller> | undefined;

  async function readById(ids: number[]) {
    const rows = await readChunks(db, embedder?.id ?? null, sql`c.id = any(${sql.param(ids)})`);
    return new Map(rows.map((chunk) => [chunk.id, chunk]));
  }

  async function readByPlace(keys: string[]) {
    const [documents, positions] = [0, 1].map((part) => sql.param(keys.map((key) => key.split(' ')[part])));
    const where = sql`(c.document_id, position) in (select * from unnest(${documents}::int[], ${positions}::int[]))`;
    const rows = await readChunks(db, embedder?.id ?? null, where);
    return new Map(rows.map((chunk) => [`${chunk.documentId} ${chunk.position}`, chunk]));
  }
  const chunksAt = batchCache(readByPlace, CHUNKS_KEPT);

  return {
    db,
    embedder,
    entries: byId,
    language: bestKeys(tally(searchConfigs), 1)[0] ?? searchConfigFor(null),
    chunks: { size: Math.max(size, BACKGROUND.length + 1), meanLength: length / size },
    documents: { size: Math.max(byId.size, BACKGROUND.length + 1), meanLength: length / byId.size },
    sample: embedder ? await readSample(db, embedder) : [],
    ...openTermIndex(db, [...new Set(searchConfigs)], (document) => byId.get(document)?.length ?? 0),
    chunksOf: batchCache(readById, CHUNKS_KEPT),
    async around({ documentId, position, version }, reach) {
      const first = Math.max(0, position - reach);
      const length = Math.min(byId.get(documentId)?.chunkCount ?? 0, position + reach + 1) - first;
      const keys = Array.from({ length }, (_, at) => `${documentId} ${first + at}`);
      const found = await chunksAt(keys);
      // The article may have been replaced since the chunk was read.
      return keys
        .flatMap((key) => found.get(key) ?? [])
        .filter((chunk) => chunk.version === (version ?? chunk.version));
    },
    async speller() {
      speller ??= createSpeller(db);
      return speller.catch((error) => {
        speller = undefined;
        throw error;
      });
    },
  };
}

/** The chunks with the lowest hashes: as good as random, and the same in any database that holds these articles. */
async function readSample(db: Queryable, embedder: Embedder): Promise<Float32Array[]> {
  const rows = await queryRows<{ vector: Buffer }>(
    db,
    sql`select vector_send(embedding) as vector
        from (select id from chunks order by hash limit ${SAMPLE_SIZE}) sample join chunk_vectors using (id)
        where model = ${embedder.id}`,
  );
  const padding = rows.length > 0 ? BACKGROUND.slice(rows.length - 1) : [];
  return [
    ...rows.map(({ vector }) => decodeVector(vector)),
    ...(padding.length > 0 ? await embedder.embed(padding, 'passage') : []),
  ];
}
