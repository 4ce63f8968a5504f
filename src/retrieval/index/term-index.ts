import { sql } from 'drizzle-orm';
import { batchCache } from '../../db/batch-cache.js';
import type { Queryable } from '../../db/database.js';
import { chunks } from '../../db/schema/knowledge.js';
import { stemsOf } from '../../db/terms.js';
import { readPostings } from '../../ranking/bm25.js';

type PackedPostings = Record<'ids' | 'frequencies' | 'lengths', Int32Array>;

/** Where one stem occurs. */
export interface Term {
  chunks: PackedPostings;
  documents: PackedPostings;
}

/** The articles' keyword index. It remembers what it reads, so it serves for one revision of them. */
export interface TermIndex {
  /** A stop word has no stems. */
  stemsOf(words: Iterable<string>): Promise<Map<string, string[]>>;
  /** Null for a stem that is too common to tell chunks apart. */
  termsOf(stems: Iterable<string>): Promise<Map<string, Term | null>>;
  /** Known for every chunk in a term that was read. */
  documentOf(chunk: number): number;
}

// Some tens of megabytes in all. A term's own objects weigh as much as its first few dozen postings.
const KEPT = { words: 50_000, postings: 2_000_000 };
const weightOf = (term: Term | null) => 60 + (term?.chunks.ids.length ?? 0);

export function openTermIndex(
  db: Queryable,
  searchConfigs: string[],
  lengthOfDocument: (id: number) => number,
): TermIndex {
  const documentsByChunk = new Map<number, number>();

  async function readStems(words: string[]) {
    const stems = await stemsOf(db, words, searchConfigs);
    return new Map(words.map((word) => [word, stems.get(word) ?? []]));
  }

  function termOf({ ids, frequencies, lengths, parents }: Record<keyof PackedPostings | 'parents', number[]>): Term {
    const inDocuments = new Map<number, number>();
    parents.forEach((document, at) => {
      documentsByChunk.set(ids[at] ?? 0, document);
      inDocuments.set(document, (inDocuments.get(document) ?? 0) + (frequencies[at] ?? 0));
    });
    const documents = [...inDocuments.keys()];
    return {
      chunks: packed(ids, frequencies, lengths),
      documents: packed(documents, [...inDocuments.values()], documents.map(lengthOfDocument)),
    };
  }

  async function readTerms(stems: string[]) {
    const found = await readPostings<number>(db, { table: chunks, parent: sql`document_id` }, stems);
    return new Map([...found].map(([stem, postings]) => [stem, postings && termOf(postings)]));
  }

  return {
    stemsOf: batchCache(readStems, KEPT.words),
    termsOf: batchCache(readTerms, KEPT.postings, weightOf),
    documentOf: (chunk) => documentsByChunk.get(chunk) ?? 0,
  };
}

const packed = (ids: number[], frequencies: number[], lengths: number[]): PackedPostings => ({
  ids: Int32Array.from(ids),
  frequencies: Int32Array.from(frequencies),
  lengths: Int32Array.from(lengths),
});
