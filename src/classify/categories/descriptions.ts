import type { Category } from '../../config/classification.js';
import type { Embedder } from '../../models/types.js';
import { unitVector } from '../../models/vectors.js';
import { contentStems } from '../../ranking/stems.js';
import { meanOf } from '../model/centring.js';
import type { EmbeddedText } from '../model/fit.js';
import { spokenName } from '../words.js';
import { categoryKey } from './known.js';

export interface Description extends EmbeddedText {
  label: string;
}

// A bare name embeds unlike anything that a customer writes; the mean of a few phrasings is closer.
const phrasings = (name: string) => [name, `${name}?`, `can you tell me about ${name}`];

/** A description is mostly a list of different things, of which a request is about one. */
function clausesOf(description: string): string[] {
  const listed = description.includes(';')
    ? description.split(/[;\n]/)
    : [description, ...description.split(/[,.?!]\s+|[\n、，。]/)];
  return [...new Set(listed.map((clause) => clause.trim().replace(/^(?:and|or) /, '')))].filter(Boolean);
}

/** A few descriptions are too little text to show that "your" and "the" say nothing. */
function withoutSmallWords(text: string): string {
  return (
    text
      .split(/\s+/)
      .filter((word) => contentStems(word).length > 0)
      .join(' ') || text
  );
}

/** A category's name, and each clause of its description, as texts to compare a request with. */
export async function describeCategories(
  categories: readonly Category[],
  embedder: Embedder | null,
): Promise<Description[]> {
  const parts = categories.flatMap(({ name, description = '' }) => {
    const label = categoryKey(name);
    return [
      { label, text: spokenName(name), forms: phrasings(spokenName(name)) },
      ...clausesOf(description).map((text) => ({ label, text, forms: [text] })),
    ];
  });
  const forms = parts.flatMap((part) => part.forms);
  const vectors = embedder && forms.length > 0 ? await embedder.embed(forms, 'query') : [];
  return parts.map(({ label, text, forms }) => {
    const mean = meanOf(vectors.splice(0, forms.length));
    return mean
      ? { label, text, embedding: unitVector(mean) }
      : { label, text: withoutSmallWords(text), embedding: null };
  });
}
