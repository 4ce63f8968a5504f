import { and, asc, count, desc, eq, getTableColumns, gt, ilike, isNull, ne, or, sql } from 'drizzle-orm';
import type { Queryable } from '../db/database.js';
import { documents, documentVersions, sources } from '../db/schema/knowledge.js';
import { SAVED_REPLY } from './article.js';

export interface DocumentQuery {
  source?: string;
  collection?: string;
  /** A part of the title or the id. */
  text?: string;
  /** The `id` of the last document of the page before. */
  after?: number;
  limit?: number;
}

const isLive = isNull(documents.removedAt);
const ofDocument = eq(documentVersions.documentId, documents.id);
const summaryColumns = {
  id: documents.id,
  document: documents.key,
  version: documentVersions.version,
  source: sources.name,
  title: documentVersions.title,
  url: documentVersions.url,
  type: documents.type,
  date: documents.date,
  language: documentVersions.language,
  collection: documents.collection,
  internal: documents.internal,
  updatedAt: documentVersions.createdAt,
};

export function listDocuments(db: Queryable, { source, collection, text, after = 0, limit = 100 }: DocumentQuery = {}) {
  const pattern = text && `%${text.replace(/[\\%_]/g, '\\$&')}%`;
  return db
    .select(summaryColumns)
    .from(documents)
    .innerJoin(sources, eq(sources.id, documents.sourceId))
    .innerJoin(documentVersions, and(ofDocument, eq(documentVersions.version, documents.version)))
    .where(
      and(
        isLive,
        ne(documents.type, SAVED_REPLY),
        gt(documents.id, after),
        source ? eq(sources.name, source) : undefined,
        collection ? eq(documents.collection, collection) : undefined,
        pattern ? or(ilike(documentVersions.title, pattern), ilike(documents.key, pattern)) : undefined,
      ),
    )
    .orderBy(asc(documents.id))
    .limit(limit);
}

/** One version with its text, by the document's row or its public id. It may since have been replaced or removed. */
export async function readDocument(db: Queryable, document: number | string, version?: number) {
  const { text, format, pageStarts } = getTableColumns(documentVersions);
  const [found] = await db
    .select({ ...summaryColumns, removedAt: documents.removedAt, format, pageStarts, text })
    .from(documents)
    .innerJoin(sources, eq(sources.id, documents.sourceId))
    .innerJoin(documentVersions, and(ofDocument, eq(documentVersions.version, version ?? documents.version)))
    .where(typeof document === 'number' ? eq(documents.id, document) : eq(documents.key, document))
    .orderBy(desc(isLive))
    .limit(1);
  return found ?? null;
}

/** The start of a version's text, at least `length` characters of it. */
export async function openingOf(db: Queryable, document: number, version: number, length: number): Promise<string> {
  const [found] = await db
    .select({ text: sql<string>`substr(${documentVersions.text}, 1, ${length})` })
    .from(documentVersions)
    .where(and(eq(documentVersions.documentId, document), eq(documentVersions.version, version)));
  return found?.text ?? '';
}

/** The sources that hold articles or saved replies. */
export function listSources(db: Queryable) {
  const { name, collection, internal, refreshedAt } = getTableColumns(sources);
  const replies = sql<boolean>`bool_or(${eq(documents.type, SAVED_REPLY)})`;
  return db
    .select({ name, collection, internal, replies, refreshedAt, documents: count() })
    .from(sources)
    .innerJoin(documents, and(eq(documents.sourceId, sources.id), isLive))
    .groupBy(sources.id)
    .orderBy(sources.name);
}
