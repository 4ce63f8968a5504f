import { wordsOf } from '../words.js';

/** Sparse. A term is known by its hash, so there is no vocabulary to keep and a new word needs no refit. */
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

function hash(text: string): number {
  let state = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  return state;
}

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
  /** TF-IDF, scaled to length one. */
  weigh(counts: TermVector): TermVector;
  /** How many texts hold a word of the same stem. */
  documentFrequency(word: string): number;
}

export function createLexicon({ size, holders }: Frequencies): Lexicon {
  const table = new Float32Array(TERM_SPACE);
  addTerms(table, holders, 1);
  return {
    documentFrequency: (word) => table[idOf(hash(stemOf(word)) + 1)] as number,
    weigh({ ids, values }) {
      const rarity = (at: number) => 1 + Math.log((1 + size) / (1 + (table[ids[at] as number] as number)));
      const weights = values.map((count, at) => (1 + Math.log(count)) * rarity(at));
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

/** The dot product of one vector with each of many. */
export function termProducts(one: TermVector, many: readonly TermVector[]): number[] {
  addTerms(scratch, one, 1);
  const products = many.map((other) => dotTerms(scratch, other));
  for (const id of one.ids) scratch[id] = 0;
  return products;
}

const lastHolder = new Int32Array(TERM_SPACE);

/** The lower triangle of the vectors' dot products. Each term links its holders, so unshared terms cost nothing. */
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
