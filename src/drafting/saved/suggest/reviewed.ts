import { createHash } from 'node:crypto';
import type { Queryable } from '../../../db/database.js';
import { reviewedSuggestions } from '../../../db/schema/knowledge.js';
import { replacePlaceholders } from '../../../knowledge/replies/placeholders.js';
import { listSavedReplies } from '../../../knowledge/replies/stored.js';
import { contentStems } from '../../../ranking/stems.js';
import type { Suggestion } from './suggest.js';

// A text says a suggestion already if it has this share of its shingles.
const COVERED = 0.6;

/** A hash of each two neighbouring words. */
function shinglesOf(text: string): number[] {
  const stems = contentStems(replacePlaceholders(text, () => ' '));
  return stems.slice(1).map((stem, at) => createHash('sha256').update(`${stems[at]} ${stem}`).digest().readInt32BE());
}

export async function markReviewed(db: Queryable, { id, text }: Suggestion): Promise<void> {
  await db
    .insert(reviewedSuggestions)
    .values({ id, shingles: shinglesOf(text) })
    .onConflictDoNothing();
}

/** Leaves out what a person has approved or dismissed, and what a saved reply or an earlier suggestion says. */
export async function stillOpen(db: Queryable, suggestions: Suggestion[]): Promise<Suggestion[]> {
  const known = [
    ...(await db.select().from(reviewedSuggestions)).map(({ shingles }) => new Set(shingles)),
    ...(await listSavedReplies(db)).map(({ text }) => new Set(shinglesOf(text))),
  ];
  return suggestions.filter(({ text }) => {
    const own = shinglesOf(text);
    const isCovered = known.some((other) => own.filter((it) => other.has(it)).length >= COVERED * own.length);
    if (!isCovered) known.push(new Set(own));
    return !isCovered;
  });
}
