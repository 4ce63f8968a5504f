import { count, isNotNull, sql } from 'drizzle-orm';
import type { Category, ClassificationSettings } from '../../config/classification.js';
import type { Queryable } from '../../db/database.js';
import { examples } from '../../db/schema/examples.js';
import { builtInCategories } from './built-in.js';

export interface KnownCategory extends Category {
  /** How many past tickets and corrections it has. */
  examples: number;
}

/** Names that differ only in case or spacing are one category. */
export const categoryKey = (name: string) => name.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();

/**
 * The configured categories, then the learnt ones from the largest down. The built-in ones stand in until a team
 * configures or imports its own; a correction only adds to them, or the first one would leave a single category.
 */
export async function listCategories(db: Queryable, settings: ClassificationSettings): Promise<KnownCategory[]> {
  const learnt = await db
    .select({
      name: sql<string>`${examples.category}`,
      size: count(),
      imported: sql<boolean>`bool_or(${examples.ticketId} is null)`,
    })
    .from(examples)
    .where(isNotNull(examples.category))
    .groupBy(examples.category);
  learnt.sort((a, b) => b.size - a.size || (a.name < b.name ? -1 : 1));

  const hasOwn = settings.categories.length > 0 || learnt.some((row) => row.imported);
  const named = hasOwn ? settings.categories : builtInCategories;
  const known = new Map(named.map((category) => [categoryKey(category.name), { ...category, examples: 0 }]));
  for (const { name, size } of learnt) {
    const category = known.get(categoryKey(name)) ?? { name, examples: 0 };
    known.set(categoryKey(name), { ...category, examples: category.examples + size });
  }
  const all = [...known.values()];
  return [...all.slice(0, named.length), ...all.slice(named.length).sort((a, b) => b.examples - a.examples)];
}
