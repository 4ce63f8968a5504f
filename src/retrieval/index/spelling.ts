import { sql } from 'drizzle-orm';
import { distance } from 'fastest-levenshtein';
import { type Queryable, queryRows } from '../../db/database.js';

/** The word of the articles that a mistyped word most likely stands for. */
export type Speller = (word: string) => string | null;

/** A shorter word is one slip from too many others. One with a digit is a code, and matches whole or not at all. */
export const isCorrectable = (word: string) => /^\p{L}{5,20}$/u.test(word);

const bucketOf = (word: string, length = word.length) => `${word[0]}${length}`;
const lettersOf = (word: string) => [...word].sort().join('');

export async function createSpeller(db: Queryable): Promise<Speller> {
  const [all] = await queryRows<{ words: string | null }>(
    db,
    sql`select string_agg(word, ' ') as words from vocabulary`,
  );
  const buckets = new Map<string, string[]>();
  for (const word of all?.words?.split(' ').sort() ?? []) {
    if (!buckets.get(bucketOf(word))?.push(word)) buckets.set(bucketOf(word), [word]);
  }

  return (word) => {
    const allowed = word.length >= 9 ? 2 : 1;
    let best: { word: string | null; slips: number } = { word: null, slips: allowed + 1 };
    // People leave letters out more often than they add them, and seldom get the first one wrong.
    for (const extra of [1, 0, -1, 2, -2]) {
      for (const known of buckets.get(bucketOf(word, word.length + extra)) ?? []) {
        const edits = distance(word, known);
        const slips = edits === 2 && extra === 0 && lettersOf(word) === lettersOf(known) ? 1 : edits;
        if (slips < best.slips && slips > 0) best = { word: known, slips };
      }
    }
    return best.word;
  };
}
