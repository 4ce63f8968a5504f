import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { and, eq, getTableColumns, isNull } from 'drizzle-orm';
import { openDatabase } from '../../src/db/database.js';
import { documents, documentVersions, sources } from '../../src/db/schema/knowledge.js';
import type { Article } from '../../src/knowledge/article.js';
import type { IngestOptions } from '../../src/knowledge/ingest.js';
import { readKnowledgeBase } from '../trial/articles.js';
import type { Trial } from '../trial/trial.js';

/** Articles that are ingested together. */
export interface FiledArticles extends IngestOptions {
  source: string;
  articles: Article[];
}

/** Those that `--kb` names, or else copies of the installation's own, with its saved replies. */
export async function articlesFor(trial: Trial): Promise<FiledArticles[]> {
  const { flags, settings } = trial;
  if (flags.kb) return [{ source: flags.kb, articles: await readKnowledgeBase(flags.kb, trial) }];
  // Opening a database that is not there would create it.
  if (!settings.databaseUrl && !existsSync(join(settings.dataDir, 'postgres'))) return [];

  const { title, url, format, text, pageStarts, useWhen, documentId, version } = getTableColumns(documentVersions);
  const { key, type, date, collection, internal } = documents;
  const database = await openDatabase(settings);
  const rows = await database.db
    .select({
      source: sources.name,
      collection,
      internal,
      key,
      title,
      url,
      format,
      text,
      type,
      date,
      pageStarts,
      useWhen,
    })
    .from(documents)
    .innerJoin(sources, eq(sources.id, documents.sourceId))
    .innerJoin(documentVersions, and(eq(documentId, documents.id), eq(version, documents.version)))
    .where(isNull(documents.removedAt))
    .orderBy(documents.id)
    .finally(() => database.close());

  const groups = new Map<string, FiledArticles>();
  for (const { source, collection, internal, pageStarts, useWhen, ...article } of rows) {
    const name = JSON.stringify([source, collection, internal]);
    const group = groups.get(name) ?? { source: name, collection, internal, articles: [] };
    group.articles.push({ ...article, pageStarts: pageStarts ?? undefined, useWhen: useWhen ?? undefined });
    groups.set(name, group);
  }
  return [...groups.values()];
}
