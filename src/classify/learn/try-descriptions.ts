import type { Category } from '../../config/classification.js';
import { FirstreplyError } from '../../errors.js';
import { excerptOf } from '../../messages/request-text.js';
import type { Embedder } from '../../models/types.js';
import { bestFirst } from '../../ranking/label-scores.js';
import { shuffled } from '../../ranking/random.js';
import { describeCategories } from '../categories/descriptions.js';
import { categoryKey, listCategories } from '../categories/known.js';
import { embedExamples, readExamples } from '../examples/refit.js';
import { createSpace } from '../model/centring.js';
import type { EmbeddedText } from '../model/fit.js';
import { scoreLabels } from '../model/score-labels.js';
import { countTerms, frequenciesOf } from '../model/tf-idf.js';
import type { ClassifierParts } from '../parts.js';

/** A category with the examples that a description is written from, and others that it is tried on. */
export interface Material {
  category: Category;
  shown: string[];
  heldOut: EmbeddedText[];
}

const HELD_OUT = 10;
const EXAMPLE_CHARACTERS = 600;

export async function gatherMaterials(parts: ClassifierParts, embedder: Embedder | null): Promise<Material[]> {
  await embedExamples(parts, embedder);
  const examples = shuffled(await readExamples(parts.db, embedder));
  const known = await listCategories(parts.db, parts.settings);
  if (!known.some((category) => category.examples > 0)) {
    throw new FirstreplyError(
      'No category has examples to describe it from',
      'Load past tickets with "firstreply learn".',
    );
  }
  return known.map(({ examples: _count, ...category }) => {
    const own = examples.filter((example) => example.category === categoryKey(category.name));
    const heldOut = own.splice(0, Math.min(HELD_OUT, Math.floor(own.length / 3)));
    return { category, heldOut, shown: own.slice(0, 40).map(({ text }) => excerptOf(text, EXAMPLE_CHARACTERS)) };
  });
}

/** How well these names and descriptions alone place the held-out examples. */
export async function tryDescriptions(categories: Category[], materials: Material[], embedder: Embedder | null) {
  const parts = await describeCategories(categories, embedder);
  const frequencies = frequenciesOf(parts.map(({ text }) => countTerms(text)));
  const { pointOf } = createSpace({ frequencies, centre: null });
  const names = new Map(categories.map(({ name }) => [categoryKey(name), name]));
  const signals = {
    labels: [...names.keys()],
    descriptions: parts.map(pointOf),
    neighbours: [],
    head: [],
    examples: 0,
  };
  const pairs = materials.flatMap(({ category, heldOut }) =>
    heldOut.map((example): [string, string] => {
      const [best] = bestFirst(scoreLabels({ ...signals, request: pointOf(example) }, 'weighted'));
      return [category.name, names.get(best?.[0] ?? '') ?? ''];
    }),
  );
  const mistakes = pairs.filter(([right, chosen]) => right !== chosen);
  return { accuracy: 1 - mistakes.length / pairs.length, mistakes };
}
