import { sql } from 'drizzle-orm';
import { distance } from 'fastest-levenshtein';

const MAX_WORDS = 5000;

/** The edit distance between two texts in words, as a share of the longer: 0 when the same, 1 when unrelated. */
export function wordDistance(first: string, second: string): number {
  // Each distinct word stands as one character, which is what the library compares.
  const symbols = new Map<string, string>();
  const spell = (text: string) =>
    (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [])
      .slice(0, MAX_WORDS)
      .map((word) => symbols.get(word) ?? symbols.set(word, String.fromCharCode(symbols.size)).get(word))
      .join('');
  const [a, b] = [spell(first), spell(second)];
  return distance(a, b) / Math.max(a.length, b.length, 1);
}

// Shares of a draft's words that the reply changed. A signature alone changes a few.
export const KEPT = 0.1;
export const REWRITTEN = 0.7;

/** For `tickets t` with `feedback f`: what a person said of the draft, or else what their first reply shows. */
export const verdict = sql`case when t.action = 'reply' and t.handled_at is not null then coalesce(f.draft, (
  select case when distance <= ${KEPT} then 'accepted' when distance < ${REWRITTEN} then 'edited' else 'rejected' end
  from replies where ticket_id = t.id and distance is not null order by sent_at limit 1)) end`;
