import { and, eq, inArray, isNull } from 'drizzle-orm';
import type { Queryable } from '../../db/database.js';
import { documents, documentVersions, sources } from '../../db/schema/knowledge.js';
import { UsageError } from '../../errors.js';
import { type Article, SAVED_REPLY } from '../article.js';

/** A saved reply as a person or a helpdesk gives it. */
export interface ReplyFields {
  title: string;
  /** Plain text, as it is to be sent, with its placeholders. */
  text: string;
  /** The requests that it answers. A reply often shares no words with them. */
  useWhen?: string;
}

export type SavedReply = Awaited<ReturnType<typeof listSavedReplies>>[number];

/** Every source of saved replies goes through this, and gives the result to `ingest` as it would an article. */
export function replyArticle(key: string, { title, text, useWhen = '' }: ReplyFields): Article {
  return {
    key,
    title: title.normalize().replace(/\s+/g, ' ').trim(),
    url: null,
    format: 'text',
    // Only what no reader can see is changed.
    text: text
      .normalize()
      .replaceAll('\u00a0', ' ')
      .split(/\r\n?|\n/)
      .map((line) => line.trimEnd())
      .join('\n')
      .trim(),
    type: SAVED_REPLY,
    useWhen: useWhen.replace(/\0|\p{Surrogate}/gu, ' ').trim(),
  };
}

/** The saved replies in use, by title: all of them, or those with these rows in `documents`. */
export async function listSavedReplies(db: Queryable, ids?: number[]) {
  const { documentId, version, title, text, useWhen, language, createdAt } = documentVersions;
  const { id, key, collection, internal } = documents;
  const rows = await db
    .select({
      ...{ id, document: key, source: sources.name, collection, internal },
      ...{ version, title, text, useWhen, language, updatedAt: createdAt },
    })
    .from(documents)
    .innerJoin(sources, eq(sources.id, documents.sourceId))
    .innerJoin(documentVersions, and(eq(documentId, id), eq(version, documents.version)))
    .where(and(eq(documents.type, SAVED_REPLY), isNull(documents.removedAt), ids && inArray(id, ids)))
    .orderBy(title, id);
  return rows.map((row) => ({ ...row, useWhen: row.useWhen ?? '' }));
}

export const notFromFiles = (source: string) =>
  new UsageError(
    `Saved replies cannot be read from ${source}`,
    'Export them to a sheet or a folder, and give its path.',
  );
