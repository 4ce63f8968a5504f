import { type SQL, sql } from 'drizzle-orm';
import { decodeVector } from '../../db/columns.js';
import { type Queryable, queryRows } from '../../db/database.js';
import { SAVED_REPLY } from '../../knowledge/article.js';
import type { Block, Span } from '../../knowledge/structure/block.js';

/** A chunk as search and drafting see it. */
export interface IndexedChunk extends Span {
  id: number;
  position: number;
  /** The document's text from `start` to where the next chunk begins. */
  text: string;
  headings: string[];
  header: string;
  blocks: Block[];
  vector: Float32Array | null;
  documentId: number;
  document: string;
  version: number;
  title: string;
  url: string | null;
  language: string | null;
  pageStarts: number[] | null;
  internal: boolean;
  /** Its document is a saved reply, which is sent whole or not at all. */
  saved: boolean;
}

export async function readChunks(db: Queryable, model: string | null, where: SQL): Promise<IndexedChunk[]> {
  const rows = await queryRows<Omit<IndexedChunk, 'vector'> & { vector: Buffer | null }>(
    db,
    sql`select c.id, position, start, "end", c.text, headings, header, blocks, c.document_id as "documentId",
               key as document, c.version, title, url, language, page_starts as "pageStarts", internal,
               d.type = ${SAVED_REPLY} as saved,
               (select vector_send(embedding) from chunk_vectors v where v.id = c.id and model = ${model}) as vector
        from chunks c join documents d on d.id = c.document_id
        join document_versions dv on (dv.document_id, dv.version) = (c.document_id, c.version)
        where ${where} order by c.document_id, position`,
  );
  return rows.map((row) => ({ ...row, vector: row.vector && decodeVector(row.vector) }));
}

/** The page, from 1, that holds an offset of the chunk's document. */
export const pageAt = ({ pageStarts }: IndexedChunk, offset: number) =>
  pageStarts ? Math.max(1, pageStarts.findLastIndex((start) => start <= offset) + 1) : null;

/** Computes something of a chunk once, for as long as the chunk stays in memory. */
export function perChunk<Value>(compute: (chunk: IndexedChunk) => Value): (chunk: IndexedChunk) => Value {
  const known = new WeakMap<IndexedChunk, Value>();
  return (chunk) => {
    const value = known.get(chunk) ?? compute(chunk);
    known.set(chunk, value);
    return value;
  };
}
