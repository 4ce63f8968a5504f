import { createHash } from 'node:crypto';
import { sql } from 'drizzle-orm';
import { decodeVector } from '../db/columns.js';
import { type Queryable, queryRows } from '../db/database.js';
import { detectLanguage } from '../files/language.js';
import type { Embedder } from '../models/types.js';
import type { Annotate } from './annotate.js';
import { type Article, SAVED_REPLY } from './article.js';
import { contextualHeader, passageOf } from './chunk-text.js';
import { type Chunk, chunkArticle } from './chunks.js';
import { chunkReply } from './replies/chunks.js';

export interface PreparedChunk extends Chunk {
  header: string;
  passage: string;
  hash: string;
  vector?: Float32Array;
}

/** An article with all that the database needs of it, so that storing it waits for no model. */
export interface PreparedArticle extends Article {
  hash: string;
  language: string | null;
  chunks: PreparedChunk[];
}

export interface Indexing {
  headers: boolean;
  annotate: Annotate | null;
}

// Raise this when a change to chunks or headers should make the next ingest index every article again.
const INDEXING_VERSION = 1;

const sha256 = (text: string) => createHash('sha256').update(text).digest('base64url').slice(0, 27);

/** The content's hash, a colon, and the way it is indexed. */
export function articleHash(
  { title, url, format, text, pageStarts, type, useWhen }: Article,
  { headers, annotate }: Indexing,
): string {
  const way = [INDEXING_VERSION, headers ? 'h' : '', annotate ? 'a' : ''].join('');
  const fields = [title, url, format, pageStarts ?? null, ...(type === SAVED_REPLY ? [useWhen ?? ''] : [])];
  return `${sha256(JSON.stringify(fields) + text)}:${way}`;
}

export const sameContent = (a: string, b: string) => a.split(':')[0] === b.split(':')[0];

export async function prepareArticle(article: Article, indexing: Indexing): Promise<PreparedArticle> {
  const annotation = await indexing.annotate?.(article);
  const summary = article.useWhen || annotation?.summary;
  const isReply = article.type === SAVED_REPLY;
  const pieces = isReply ? chunkReply(article) : chunkArticle(article, annotation?.sections);
  const chunks = pieces.map((chunk) => {
    const header = indexing.headers ? contextualHeader(article.title, isReply ? [] : chunk.headings, summary) : '';
    const passage = passageOf({ header, blocks: chunk.blocks });
    return { ...chunk, header, passage, hash: sha256(passage) };
  });
  const language = await detectLanguage(
    chunks
      .slice(0, 4)
      .map(({ passage }) => passage)
      .join('\n'),
  );
  // If the chat model failed, the hash says so, and the next ingest asks it again.
  const hash = articleHash(article, annotation ? indexing : { ...indexing, annotate: null });
  return { ...article, hash, language, chunks };
}

/** Gives each chunk its vector, and returns how many were not stored already and had to be computed. */
export async function addVectors(db: Queryable, embedder: Embedder, chunks: PreparedChunk[]): Promise<number> {
  const stored = await queryRows<{ hash: string; vector: Buffer }>(
    db,
    sql`select distinct on (hash) hash, vector_send(embedding) as vector from chunks join chunk_vectors using (id)
        where hash = any(${sql.param(chunks.map(({ hash }) => hash))}) and model = ${embedder.id}`,
  );
  const vectors = new Map<string, Float32Array | undefined>(stored.map((row) => [row.hash, decodeVector(row.vector)]));
  const missing = new Map(chunks.filter(({ hash }) => !vectors.has(hash)).map(({ hash, passage }) => [hash, passage]));
  const computed = await embedder.embed([...missing.values()], 'passage');
  for (const [at, hash] of [...missing.keys()].entries()) vectors.set(hash, computed[at]);
  for (const chunk of chunks) chunk.vector = vectors.get(chunk.hash);
  return missing.size;
}
