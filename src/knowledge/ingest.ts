import { and, eq, isNull, sql } from 'drizzle-orm';
import type { Queryable } from '../db/database.js';
import { chunkVectors, documents, sources } from '../db/schema/knowledge.js';
import { indexVectors } from '../db/vectors.js';
import { cleanText } from '../files/text.js';
import type { Log } from '../log.js';
import type { Embedder } from '../models/types.js';
import type { Article, Skipped, Source } from './article.js';
import { batchesOf, inTurn, overlapping } from './batches.js';
import { addVectors, articleHash, type Indexing, prepareArticle } from './prepare.js';
import { removeDocuments, touchSources } from './removal.js';
import { type SourceRow, storeArticles } from './store.js';

export interface IngestOptions {
  /** This and `internal` are remembered for the source, until they are given again. */
  collection?: string | null;
  /** Its articles inform whoever reads a result, and are never quoted in a draft. */
  internal?: boolean;
}

export interface IngestSummary {
  source: string;
  added: number;
  updated: number;
  unchanged: number;
  removed: number;
  /** Chunks whose vector had to be computed. */
  embedded: number;
  skipped: Skipped[];
}

export interface IngestParts {
  db: Queryable;
  embedder: Embedder | null;
  indexing: Indexing;
  log: Log;
}

// A chat model's calls for one batch run side by side.
const MAX_ARTICLES = { plain: 200, annotated: 4 };

/** Stores what is new or changed in the source. Unless it is `partial`, what it no longer holds is removed. */
export async function ingestSource(parts: IngestParts, source: Source, options: IngestOptions): Promise<IngestSummary> {
  const { db, indexing, log } = parts;
  const embedder = parts.embedder && inTurn(parts.embedder);
  const sourceRow = await upsertSource(db, source.name, options);
  const inSource = eq(documents.sourceId, sourceRow.sourceId);
  const live = await db
    .select({ key: documents.key, hash: documents.hash })
    .from(documents)
    .where(and(inSource, isNull(documents.removedAt)));
  const known = new Map(live.map(({ key, hash }) => [key, hash]));
  const summary: IngestSummary = {
    source: source.name,
    added: 0,
    updated: 0,
    unchanged: 0,
    removed: 0,
    embedded: 0,
    skipped: [],
  };
  const present = new Set<string>();
  const progress = log.progress('Indexing articles');

  async function* changedArticles(): AsyncIterable<Article> {
    for await (const item of source.items) {
      const article = 'reason' in item ? item : checked(item, present);
      if ('reason' in article) {
        summary.skipped.push(article);
        continue;
      }
      present.add(article.key);
      progress.update(present.size, 0);
      if (known.get(article.key) === articleHash(article, indexing)) summary.unchanged++;
      else yield article;
    }
  }

  async function index(batch: Article[]): Promise<void> {
    const prepared = await Promise.all(batch.map((article) => prepareArticle(article, indexing)));
    const embedded = embedder
      ? await addVectors(
          db,
          embedder,
          prepared.flatMap(({ chunks }) => chunks),
        )
      : 0;
    await storeArticles(db, sourceRow, prepared, embedder?.id);
    summary.embedded += embedded;
    for (const { key } of batch) summary[known.has(key) ? 'updated' : 'added']++;
  }

  const maxArticles = indexing.annotate ? MAX_ARTICLES.annotated : MAX_ARTICLES.plain;
  await overlapping(batchesOf(changedArticles(), maxArticles), index).finally(() => progress.finish());

  const articleCount = summary.added + summary.updated + summary.unchanged;
  const gone = source.partial ? [] : goneKeys([...known.keys()], present, summary.skipped);
  if (gone.length > 0 && articleCount === 0) {
    log.warn(`${source.name} gave no articles, so its ${known.size} stored ones stay. "ingest --remove" drops them.`);
  } else if (gone.length > 0) {
    summary.removed = await removeDocuments(db, sql`${inSource} and key = any(${sql.param(gone)})`);
  }
  if (embedder) await indexVectors(db, chunkVectors, embedder.id);
  if (summary.added + summary.updated > known.size / 10)
    await db.execute(sql`analyze chunks, documents, document_versions`);
  await db.update(sources).set({ refreshedAt: sql`now()` }).where(eq(sources.id, sourceRow.sourceId));
  return summary;
}

/** What could not be read is not known to be gone: a file, each `file#part` of it, or any row behind a bad line. */
function goneKeys(stored: string[], present: Set<string>, skipped: Skipped[]): string[] {
  const failed = new Set(skipped.flatMap(({ key, failed }) => (failed ? key : [])));
  if ([...failed].some((key) => /\.jsonl(?::\d+)?$/i.test(key))) return [];
  return stored.filter((key) => !present.has(key) && !failed.has(key) && !failed.has(key.replace(/#[^#]*$/, '')));
}

async function upsertSource(db: Queryable, name: string, { collection, internal }: IngestOptions): Promise<SourceRow> {
  return db.transaction(async (tx) => {
    const [row] = await tx
      .insert(sources)
      .values({ name, collection, internal })
      .onConflictDoUpdate({ target: sources.name, set: { name, collection, internal } })
      .returning();
    const sourceRow = { sourceId: row?.id ?? 0, collection: row?.collection ?? null, internal: row?.internal ?? false };
    const moved = await tx
      .update(documents)
      .set(sourceRow)
      .where(
        sql`source_id = ${sourceRow.sourceId} and (collection, internal) is distinct from (${sourceRow.collection}, ${sourceRow.internal})`,
      )
      .returning({ id: documents.id });
    if (moved.length > 0) await touchSources(tx, eq(sources.id, sourceRow.sourceId));
    return sourceRow;
  });
}

/** Articles also come from users' own loaders, so nothing about them is taken on trust. */
function checked(article: Article, present: Set<string>): Article | Skipped {
  const key = cleanText(article.key);
  if (key.length > 600) return { key, reason: 'Its id is longer than 600 characters. Shorten it.', failed: true };
  if (present.has(key)) return { key, reason: 'An earlier article has the same id. Give each its own.', failed: true };
  if (!/[\p{L}\p{N}]/u.test(article.text)) return { key, reason: 'It holds no text.', failed: false };
  // Postgres stores neither of these. One character takes the place of each, which keeps the offsets.
  const storable = (text: string) => text.replace(/\0|\p{Surrogate}/gu, ' ');
  return {
    ...article,
    key,
    title: storable(article.title),
    url: article.url && storable(article.url),
    text: storable(article.text),
  };
}
