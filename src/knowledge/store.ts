import { and, eq, inArray, sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../db/database.js';
import { chunks, documents, documentVersions, sources } from '../db/schema/knowledge.js';
import { searchConfigFor, searchWords } from '../db/terms.js';
import { vectorParameter } from '../db/vectors.js';
import { type PreparedArticle, sameContent } from './prepare.js';
import { touchSources } from './removal.js';

/** Where a source's articles are filed. */
export interface SourceRow {
  sourceId: number;
  collection: string | null;
  internal: boolean;
}

const ROWS_A_STATEMENT = 500;

/** Swaps in each article's new text, chunks and vectors at once, so that a search never sees half of one. */
export async function storeArticles(db: Queryable, sourceRow: SourceRow, articles: PreparedArticle[], model?: string) {
  const indexed = articles.map((article) => ({
    article,
    words: article.chunks.map(({ passage }) => searchWords(passage)),
  }));
  await db.transaction(async (tx) => {
    await touchSources(tx, eq(sources.id, sourceRow.sourceId));
    const stored = await storeDocuments(tx, sourceRow, indexed);
    await tx.delete(chunks).where(
      inArray(
        chunks.documentId,
        [...stored.values()].map(({ id }) => id),
      ),
    );

    const rows = indexed.flatMap(({ article, words }) =>
      article.chunks.map((chunk, position) => ({
        ...chunk,
        ...stored.get(article.key),
        position,
        text: article.text.slice(chunk.start, article.chunks[position + 1]?.start ?? chunk.end),
        words: words[position] ?? [],
      })),
    );
    for (let at = 0; at < rows.length; at += ROWS_A_STATEMENT) {
      await insertChunks(tx, rows.slice(at, at + ROWS_A_STATEMENT), model);
    }
  });
  const spellings = [...new Set(indexed.flatMap(({ words }) => words.flat()))].filter((word) =>
    /^\p{L}{3,20}$/u.test(word),
  );
  // Sorted, so that two ingests cannot deadlock on each other's words.
  await db.execute(
    sql`insert into vocabulary select unnest(${sql.param(spellings.sort())}::text[]) on conflict do nothing`,
  );
}

async function storeDocuments(
  tx: Queryable,
  sourceRow: SourceRow,
  indexed: { article: PreparedArticle; words: string[][] }[],
) {
  const keys = indexed.map(({ article }) => article.key);
  const before = await tx
    .select()
    .from(documents)
    .where(and(eq(documents.sourceId, sourceRow.sourceId), inArray(documents.key, keys)));
  const rows = indexed.map(({ article: { key, hash, type, date, language }, words }) => {
    const old = before.find((document) => document.key === key);
    const version = old ? old.version + (sameContent(old.hash, hash) ? 0 : 1) : 1;
    const sizes = { length: words.reduce((sum, list) => sum + list.length, 0), chunkCount: words.length };
    return {
      ...sourceRow,
      key,
      hash,
      type,
      date: date ?? null,
      version,
      ...sizes,
      searchConfig: searchConfigFor(language),
    };
  });
  const after = await tx
    .insert(documents)
    .values(rows)
    .onConflictDoUpdate({
      target: [documents.sourceId, documents.key],
      set: {
        ...sourceRow,
        removedAt: null,
        hash: sql`excluded.hash`,
        type: sql`excluded.type`,
        date: sql`excluded.date`,
        version: sql`excluded.version`,
        length: sql`excluded.length`,
        chunkCount: sql`excluded.chunk_count`,
        searchConfig: sql`excluded.search_config`,
      },
    })
    .returning({
      id: documents.id,
      key: documents.key,
      version: documents.version,
      searchConfig: documents.searchConfig,
    });
  const stored = new Map(after.map(({ key, ...document }) => [key, document]));
  const versions = indexed.flatMap(({ article: { key, title, url, format, language, text, pageStarts, useWhen } }) => {
    const document = stored.get(key);
    return document
      ? { documentId: document.id, version: document.version, title, url, format, language, text, pageStarts, useWhen }
      : [];
  });
  await tx.insert(documentVersions).values(versions).onConflictDoNothing();
  return stored;
}

type ChunkRow = PreparedArticle['chunks'][number] & { words: string[] };

async function insertChunks(tx: Queryable, rows: ChunkRow[], model?: string): Promise<void> {
  const records = rows.map(({ vector, passage, words, ...row }) => ({
    ...row,
    words: words.join(' '),
    length: words.length,
  }));
  const inserted = await queryRows<{ id: number; hash: string }>(
    tx,
    sql`insert into chunks (document_id, version, position, start, "end", text, headings, header, blocks, hash,
                            search_config, terms, length)
        select id, version, position, start, "end", text, headings, header, blocks, hash,
               "searchConfig", to_tsvector("searchConfig"::regconfig, words), length
        from json_to_recordset(${JSON.stringify(records)}) as given(
          id int, version int, position int, start int, "end" int, text text, headings text[], header text,
          blocks json, hash text, "searchConfig" text, words text, length int)
        returning id, hash`,
  );
  const vectors = new Map(rows.map(({ hash, vector }) => [hash, vector]));
  const values = inserted.flatMap(({ id, hash }) => {
    const vector = vectors.get(hash);
    return vector ? sql`(${id}, ${model}, ${vectorParameter(vector)})` : [];
  });
  if (values.length > 0) await tx.execute(sql`insert into chunk_vectors values ${sql.join(values, sql`, `)}`);
}
