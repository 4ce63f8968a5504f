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
