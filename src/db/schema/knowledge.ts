import { boolean, index, integer, json, pgTable, primaryKey, text, unique } from 'drizzle-orm/pg-core';
import { instant, tsvector, vector } from '../columns.js';

/** A folder, file or site that was ingested. */
export const sources = pgTable('sources', {
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  name: text().notNull().unique(),
  /** As last given. They hold for later refreshes, so that a forgotten flag cannot make internal articles public. */
  collection: text(),
  internal: boolean().notNull().default(false),
  /** Rises with every change to the source's documents, which tells each process to drop what it has cached. */
  revision: integer().notNull().default(0),
  refreshedAt: instant(),
});

export const documents = pgTable(
  'documents',
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    sourceId: integer()
      .notNull()
      .references(() => sources.id),
    /** Its id within the source: a path below the folder, a lone file's name, or a corpus's `_id`. */
    key: text().notNull(),
    version: integer().notNull(),
    collection: text(),
    internal: boolean().notNull().default(false),
    /** Covers the content and the way it was indexed, so a change to either is noticed. */
    hash: text().notNull(),
    type: text().notNull(),
    date: instant(),
    /** In words, for BM25. */
    length: integer().notNull(),
    chunkCount: integer().notNull(),
    searchConfig: text().notNull(),
    removedAt: instant(),
  },
  (table) => [unique().on(table.sourceId, table.key)],
);

/** Never changed or deleted: an old citation's offsets point into these texts. */
export const documentVersions = pgTable(
  'document_versions',
  {
    documentId: integer()
      .notNull()
      .references(() => documents.id),
    version: integer().notNull(),
    title: text().notNull(),
    url: text(),
    format: text({ enum: ['markdown', 'text'] }).notNull(),
    language: text(),
    text: text().notNull(),
    pageStarts: integer().array(),
    /** Of a saved reply: the requests that it answers. */
    useWhen: text(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.documentId, table.version] })],
);

/** The searchable pieces of each document's current version. */
export const chunks = pgTable(
  'chunks',
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    documentId: integer()
      .notNull()
      .references(() => documents.id),
    version: integer().notNull(),
    position: integer().notNull(),
    start: integer().notNull(),
    end: integer().notNull(),
    text: text().notNull(),
    headings: text().array().notNull(),
    /** The models read this contextual header, then the blocks' plain text. */
    header: text().notNull(),
    blocks: json().notNull(),
    /** Of what the models read. While that is unchanged, the chunk keeps its vector. */
    hash: text().notNull(),
    searchConfig: text().notNull(),
    terms: tsvector().notNull(),
    length: integer().notNull(),
  },
  (table) => [
    index().on(table.documentId, table.position),
    index().on(table.hash),
    // The pending list would be scanned by every search until a vacuum, which the embedded database does not run.
    index().using('gin', table.terms).with({ fastupdate: false }),
  ],
);

export const chunkVectors = pgTable(
  'chunk_vectors',
  {
    id: integer()
      .notNull()
      .references(() => chunks.id, { onDelete: 'cascade' }),
    model: text().notNull(),
    embedding: vector().notNull(),
  },
  (table) => [primaryKey({ columns: [table.id, table.model] })],
);

/** The words that articles have used, against which a query's typos are corrected. */
export const vocabulary = pgTable('vocabulary', { word: text().primaryKey() });

/** What a chat model said about a text, so that it is asked once. */
export const annotations = pgTable('annotations', { hash: text().primaryKey(), answer: json().notNull() });

/** Suggested saved replies that a person has approved or dismissed, so that none is suggested twice. */
export const reviewedSuggestions = pgTable('reviewed_suggestions', {
  id: text().primaryKey(),
  /** Hashes of its runs of words, which recognise it when more history has changed its wording a little. */
  shingles: integer().array().notNull(),
});
