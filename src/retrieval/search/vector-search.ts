import { searchWords } from '../../db/terms.js';
import type { Embedder } from '../../models/types.js';
import { dot } from '../../models/vectors.js';
import { spreadOf } from '../../ranking/fusion.js';
import type { Query } from '../query/queries.js';

/**
 * The queries as vectors. A z-score is linear in a chunk's vector, so the weighted mean of the queries' z-scores is
 * `dot(direction, vector) - offset`, and one index scan along `direction` serves them all.
 */
export interface VectorMatch {
  direction: Float32Array;
  offset: number;
  /** `dot(centre, vector)` is the weighted mean of the queries' cosines, and `typicalCosine` that of any chunk. */
  centre: Float32Array;
  typicalCosine: number;
  /** The z-score for the first query alone, which is the request as the customer put it. */
  request: { direction: Float32Array; offset: number };
}

// Cosines of a handful of chunks can lie close together by chance, which must not make one of them look outstanding.
const MIN_DEVIATION = 0.02;

const isEmbedded = ({ role }: Query) => role !== 'exact' && role !== 'subject';

/** Adds the vectors of the texts that `known` lacks. */
async function embedInto(known: Map<string, Float32Array>, embedder: Embedder, texts: string[]): Promise<void> {
  const missing = [...new Set(texts)].filter((text) => !known.has(text));
  const vectors = missing.length > 0 ? await embedder.embed(missing, 'query') : [];
  for (const [at, vector] of vectors.entries()) known.set(missing[at] ?? '', vector);
}

/**
 * Embeds a message and its likely queries side by side, so that every core is used. Where one query is nearly all of
 * the message, the message's vector serves for it.
 */
export async function embedMessage(
  embedder: Embedder,
  message: string,
  queries: Query[],
): Promise<Map<string, Float32Array>> {
  const texts = queries.filter(isEmbedded).map(({ text }) => text);
  const alike = texts.filter((text) => isNearlyAllOf(message, text));
  const known = new Map<string, Float32Array>();
  await embedInto(known, embedder, [message, ...texts.filter((text) => !alike.includes(text))]);
  const vector = known.get(message);
  if (vector) for (const text of alike) known.set(text, vector);
  return known;
}

/** Length alone would not do: a query can come from the thread or from an attachment. */
function isNearlyAllOf(message: string, text: string): boolean {
  if (Math.abs(1 - text.length / message.replace(/\s+/g, ' ').length) >= 0.1) return false;
  const known = new Set(searchWords(message));
  const words = searchWords(text);
  return words.filter((word) => known.has(word)).length >= 0.9 * words.length;
}

export async function matchVectors(
  embedder: Embedder,
  sample: Float32Array[],
  all: Query[],
  known: Map<string, Float32Array>,
): Promise<VectorMatch | null> {
  const queries = all.filter(isEmbedded);
  await embedInto(
    known,
    embedder,
    queries.map(({ text }) => text),
  );
  const size = known.get(queries[0]?.text ?? '')?.length;
  if (!size) return null;

  const match = { direction: new Float32Array(size), offset: 0, centre: new Float32Array(size), typicalCosine: 0 };
  let request: VectorMatch['request'] | undefined;
  const totalWeight = queries.reduce((sum, { weight }) => sum + weight, 0);
  for (const { text, weight } of queries) {
    const vector = known.get(text) ?? new Float32Array(size);
    const share = weight / totalWeight;
    const cosines = sample.map((chunk) => dot(vector, chunk));
    const { mean, deviation } = spreadOf(cosines, sample.length, MIN_DEVIATION);
    match.direction = match.direction.map((sum, at) => sum + ((vector[at] ?? 0) * share) / deviation);
    match.centre = match.centre.map((sum, at) => sum + (vector[at] ?? 0) * share);
    match.offset += (mean * share) / deviation;
    match.typicalCosine += mean * share;
    request ??= { direction: vector.map((value) => value / deviation), offset: mean / deviation };
  }
  return { ...match, request: request ?? match };
}

/** A cosine on a scale that suits any embedder: 0 for a typical chunk, and 1 for the queries themselves. */
export function closeness({ centre, typicalCosine }: VectorMatch, vector: Float32Array): number {
  return (dot(centre, vector) - typicalCosine) / Math.max(0.1, 1 - typicalCosine);
}
