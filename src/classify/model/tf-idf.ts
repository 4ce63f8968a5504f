import { wordsOf } from '../words.js';

/** This vector is sparse. A term's id is its hash, so there is no vocabulary to keep and a new word needs no refit. */
export interface TermVector {
  ids: Uint32Array;
  values: Float32Array;
}

/** How many of `size` texts hold each term. */
export interface Frequencies {
  size: number;
  holders: TermVector;
}

// A table of this size stays in the processor's cache, and rare terms that collide do little harm.
const TERM_BITS = 18;
export const TERM_SPACE = 2 ** TERM_BITS;
// A word's first letters stand in for its stem, which needs no knowledge of the language.
const STEM_LETTERS = 5;

/** This is the 32-bit FNV-1a hash. */
function hash(text: string): number {
  let state = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  return state;
}

/** Mixes a hash's bits and keeps the top ones, so that hashes that differ by one land far apart. */
const idOf = (mixed: number) => Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> (32 - TERM_BITS);

const stemOf = (word: string) => word.slice(0, STEM_LETTERS);

const vectorOf = (entries: Map<number, number>): TermVector => ({
  ids: Uint32Array.from(entries.keys()),
  values: Float32Array.from(entries.values()),
});

/** Counts a text's words, stems and pairs of stems. */
export function countTerms(text: string): TermVector {
  const counts = new Map<number, number>();
  const count = (mixed: number) => counts.set(idOf(mixed), (counts.get(idOf(mixed)) ?? 0) + 1);
  let previous: number | undefined;
  for (const word of wordsOf(text)) {
    const stem = hash(stemOf(word));
    count(hash(word));
    // Adding one keeps a short word's stem apart from the word itself.
    count(stem + 1);
    if (previous !== undefined) count(Math.imul(previous, 31) + stem);
    previous = stem;
  }
  return vectorOf(counts);
}

export function frequenciesOf(texts: readonly TermVector[]): Frequencies {
  const holders = new Uint32Array(TERM_SPACE);
  const seen: number[] = [];
  for (const { ids } of texts) {
    for (const id of ids) {
      if (holders[id] === 0) seen.push(id);
      holders[id] = (holders[id] as number) + 1;
    }
  }
  const ids = Uint32Array.from(seen);
  return { size: texts.length, holders: { ids, values: Float32Array.from(ids, (id) => holders[id] as number) } };
}

export interface Lexicon {
  /** Weighs a term by (1 + ln count) × (1 + ln((1 + texts) / (1 + holders))), and scales the vector to length one. */
  weigh(counts: TermVector): TermVector;
  /** Says how many texts hold a word of the same stem. */
  documentFrequency(word: string): number;
}

export function createLexicon({ size, holders }: Frequencies): Lexicon {
  const table = new Float32Array(TERM_SPACE);
  addTerms(table, holders, 1);
  return {
    documentFrequency: (word) => table[idOf(hash(stemOf(word)) + 1)] as number,
    weigh({ ids, values }) {
      const idf = (at: number) => 1 + Math.log((1 + size) / (1 + (table[ids[at] as number] as number)));
      const weights = values.map((count, at) => (1 + Math.log(count)) * idf(at));
      const length = Math.sqrt(weights.reduce((sum, weight) => sum + weight * weight, 0));
      return { ids, values: weights.map((weight) => weight / length) };
    },
  };
}

export function addTerms(dense: Float32Array, { ids, values }: TermVector, factor: number): void {
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at] as number;
    dense[id] = (dense[id] as number) + factor * (values[at] as number);
  }
}

export function dotTerms(dense: Float32Array, { ids, values }: TermVector): number {
  let sum = 0;
  for (let at = 0; at < ids.length; at++) sum += (dense[ids[at] as number] as number) * (values[at] as number);
  return sum;
}

const scratch = new Float32Array(TERM_SPACE);

/** Gives the dot product of one vector with each of many. The one is spread into a dense table for direct look-up. */
export function termProducts(one: TermVector, many: readonly TermVector[]): number[] {
  addTerms(scratch, one, 1);
  const products = many.map((other) => dotTerms(scratch, other));
  for (const id of one.ids) scratch[id] = 0;
  return products;
}

const lastHolder = new Int32Array(TERM_SPACE);

/**
 * Gives the lower triangle of the vectors' dot products, by way of an inverted index. Each term has a linked list of the
 * vectors so far that hold it: `lastHolder` has its head, and `earlier` its links. Terms that are not shared cost nothing.
 */
export function termGram(vectors: readonly TermVector[]): Float64Array[] {
  // Entries are numbered from 1, as 0 ends a list.
  const size = vectors.reduce((sum, { ids }) => sum + ids.length, 1);
  const [earlier, owners, weights] = [new Int32Array(size), new Int32Array(size), new Float32Array(size)];
  let entry = 0;
  const gram = vectors.map(({ ids, values }, owner) => {
    const row = new Float64Array(owner + 1);
    for (let at = 0; at < ids.length; at++) {
      const [id, value] = [ids[at] as number, values[at] as number];
      entry++;
      earlier[entry] = lastHolder[id] as number;
      owners[entry] = owner;
      weights[entry] = value;
      lastHolder[id] = entry;
      for (let held = entry; held > 0; held = earlier[held] as number) {
        const other = owners[held] as number;
        row[other] = (row[other] as number) + value * (weights[held] as number);
      }
    }
    return row;
  });
  for (const { ids } of vectors) for (const id of ids) lastHolder[id] = 0;
  return gram;
}
