import { closest, distance } from 'fastest-levenshtein';
import { stemmer } from 'stemmer';
import { examples } from '../../db/schema/examples.js';
import { FirstreplyError, UsageError } from '../../errors.js';
import { dot, unitVector } from '../../models/vectors.js';
import { categoryKey, listCategories } from '../categories/known.js';
import { readExamples } from '../examples/refit.js';
import { moveExamples } from '../examples/store.js';
import { centred, meanOf } from '../model/centring.js';
import type { ClassifierParts } from '../parts.js';
import { spokenName, wordsOf } from '../words.js';

export interface Merge {
  from: string;
  into: string;
  reason: string;
}

// The cosine between the centres of two categories' tickets, once what all tickets share is taken out.
const SAME_TICKETS = 0.9;
const ENOUGH_EXAMPLES = 3;

/** Pairs of categories that look like one. The smaller would go into the larger, or into the configured one. */
export async function suggestMerges({ db, models, settings }: ClassifierParts): Promise<Merge[]> {
  const labelled = centred((await readExamples(db, await models.embedder())).filter(({ category }) => category));
  const categories = (await listCategories(db, settings)).map(({ name, examples: size }) => {
    const own = labelled.flatMap(({ category, embedding }) => (category === categoryKey(name) && embedding) || []);
    const mean = own.length >= ENOUGH_EXAMPLES ? meanOf(own) : null;
    return { name, size, centre: mean && unitVector(mean) };
  });

  return categories.flatMap((from, at) =>
    categories.slice(0, from.size > 0 ? at : 0).flatMap((into) => {
      const pair = { from: from.name, into: into.name };
      if (areNamedAlike(from.name, into.name)) return { ...pair, reason: 'their names are nearly the same' };
      const alike = from.centre && into.centre && dot(from.centre, into.centre) >= SAME_TICKETS;
      return alike ? { ...pair, reason: 'their tickets are nearly the same' } : [];
    }),
  );
}

/** The same words in any order and inflection, or a slip of one letter in a long name. */
function areNamedAlike(one: string, other: string): boolean {
  const [a, b] = [categoryKey(one), categoryKey(other)];
  if (Math.min(a.length, b.length) >= 7 && !/\d/.test(a + b) && distance(a, b) === 1) return true;
  // Small words count: "sign in" is not "sign out".
  const stems = (name: string) =>
    wordsOf(spokenName(name))
      .filter((word) => word !== 'and')
      .map((word) => stemmer(word))
      .sort()
      .join(' ');
  return stems(one) !== '' && stems(one) === stems(other);
}

/** Moves one category's examples to another, or to a new name. Gives how many moved. */
export async function mergeCategory({ db, settings }: ClassifierParts, from: string, into: string) {
  const known = await listCategories(db, settings);
  const find = (name: string) => known.find((category) => categoryKey(category.name) === categoryKey(name));
  if (!into.trim()) throw new UsageError('The category to merge into has no name', 'Give one.');
  if (!find(from)) {
    const nearest = closest(
      from,
      known.map(({ name }) => name),
    );
    throw new FirstreplyError(`There is no category "${from}"`, `Did you mean "${nearest}"?`);
  }
  const spellings = await db.selectDistinct({ name: examples.category }).from(examples);
  const names = spellings.flatMap(({ name }) => (name && categoryKey(name) === categoryKey(from) ? name : []));
  const isRespelling = categoryKey(from) === categoryKey(into);
  return moveExamples(db, names, (isRespelling ? undefined : find(into)?.name) ?? into.trim());
}
