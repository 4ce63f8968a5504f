import { eq, inArray } from 'drizzle-orm';
import type { Queryable } from '../db/database.js';
import { documents, sources } from '../db/schema/knowledge.js';
import { type Log, warnOnce } from '../log.js';
import { asBulkWork } from '../models/remote/bulk-work.js';
import type { Models } from '../models/types.js';
import type { Source } from './article.js';
import { type DocumentQuery, listDocuments, listSources, readDocument } from './documents.js';
import type { IngestOptions, IngestSummary } from './ingest.js';
import { embedMissingChunks } from './missing-vectors.js';
import { removeDocuments } from './removal.js';

export interface KnowledgeParts {
  db: Queryable;
  models: Models;
  log: Log;
  /** Opens a path or a URL. */
  open(location: string): Promise<Source>;
  /** False only to measure what contextual chunk headers add. */
  chunkHeaders?: boolean;
}

export type Knowledge = ReturnType<typeof createKnowledge>;

/** The articles: adding, refreshing, reading and removing them. */
export function createKnowledge({ db, models, log, open, chunkHeaders = true }: KnowledgeParts) {
  const warn = warnOnce(log);

  const ingest = (source: Source, options: IngestOptions) => asBulkWork(() => index(source, options));

  async function index(source: Source, options: IngestOptions): Promise<IngestSummary> {
    const [embedder, chat, { ingestSource }, { createAnnotator }] = await Promise.all([
      models.embedder(),
      models.chat(),
      import('./ingest.js'),
      import('./annotate.js'),
    ]);
    const indexing = { headers: chunkHeaders, annotate: chat && chunkHeaders ? createAnnotator(db, chat, warn) : null };
    const summary = await ingestSource({ db, embedder, indexing, log }, source, options);
    if (embedder) summary.embedded += await embedMissingChunks({ db, embedder, log });
    return summary;
  }

  return {
    /** Adds or refreshes a source: what it no longer holds stops being cited. */
    ingest: async (source: string | Source, options: IngestOptions = {}) =>
      ingest(typeof source === 'string' ? await open(source) : source, options),
    ingestArticles: (name: string, items: Source['items'], options: IngestOptions = {}) =>
      ingest({ name, items }, options),
    /** Adds or replaces these articles, and leaves the source's others as they are. */
    putArticles: (name: string, items: Source['items'], options: IngestOptions = {}) =>
      ingest({ name, items, partial: true }, options),
    /** Returns how many articles it held. */
    removeSource: (name: string) =>
      removeDocuments(
        db,
        inArray(documents.sourceId, db.select({ id: sources.id }).from(sources).where(eq(sources.name, name))),
      ),
    removeDocument: async (id: number) => (await removeDocuments(db, eq(documents.id, id))) > 0,
    listSources: () => listSources(db),
    listDocuments: (query?: DocumentQuery) => listDocuments(db, query),
    readDocument: (document: number | string, version?: number) => readDocument(db, document, version),
    textOf: async (document: string, version: number) => (await readDocument(db, document, version))?.text ?? null,
  };
}
