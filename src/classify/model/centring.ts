import type { Embedder } from '../../models/types.js';
import { dot, unitVector } from '../../models/vectors.js';
import type { EmbeddedText } from './fit.js';
import { countTerms, createLexicon, type Frequencies } from './tf-idf.js';

/** The mean of an embedder's vectors for unrelated texts. It is null when it is too near zero to matter. */
export type Centre = Float32Array | null;

const UNRELATED = [
  'Could you water the plants on Friday?',
  'The violin needs new strings',
  'I failed my chemistry exam',
  'Why do volcanoes erupt?',
  'Our goalkeeper broke her wrist',
  'Simmer the onions until they are soft',
  'Parliament passed the fisheries bill',
  'Is the ferry running in this fog?',
  'My nephew collects Roman coins',
  'Please stop the dog from barking',
  'The film was an hour too long',
  'How do I knit a sleeve?',
];
// The squared length of the mean of unit vectors is about the average cosine between them.
const NEGLIGIBLE_COSINE = 0.25;

export function meanOf(vectors: readonly Float32Array[]): Float32Array | null {
  return (
    vectors[0]?.map((_, at) => vectors.reduce((sum, vector) => sum + (vector[at] ?? 0), 0) / vectors.length) ?? null
  );
}

/**
 * Unrelated texts have a cosine near 0 under some embedders, and above 0.7 under others, such as E5. Once the
 * centre is subtracted it is near 0 under all, so that one set of thresholds serves.
 */
export async function centreOf(embedder: Embedder | null): Promise<Centre> {
  const mean = embedder && meanOf(await embedder.embed(UNRELATED, 'query'));
  return mean && dot(mean, mean) > NEGLIGIBLE_COSINE ? mean : null;
}

/** Gives a function that subtracts the centre from an item's vector, and scales the rest to length one. */
export function measuredFrom(centre: Centre) {
  return <Item extends { embedding: Float32Array | null }>(item: Item): Item =>
    centre && item.embedding
      ? { ...item, embedding: unitVector(item.embedding.map((value, at) => value - (centre[at] ?? 0))) }
      : item;
}

/** Removes what these texts have in common, such as the product that they are all about. */
export function centred<Item extends { embedding: Float32Array | null }>(items: readonly Item[]): Item[] {
  return items.map(measuredFrom(meanOf(items.flatMap(({ embedding }) => embedding ?? []))));
}

export type Space = ReturnType<typeof createSpace>;

/** Turns texts into points that can be compared with each other. */
export function createSpace({ frequencies, centre }: { frequencies: Frequencies; centre: Centre }) {
  const { weigh, documentFrequency } = createLexicon(frequencies);
  const measured = measuredFrom(centre);
  return {
    documentFrequency,
    pointOf: <Item extends EmbeddedText>(item: Item) => ({ ...measured(item), terms: weigh(countTerms(item.text)) }),
  };
}
