import { bodyOf } from '../../src/knowledge/replies/frame.js';
import { tally } from '../../src/tally.js';
import { termsBeyond } from '../metrics/overlap.js';
import { sum } from '../metrics/statistics.js';
import { withoutLinks } from './links.js';

/** From here on, two answers count as saying the same. docs/history.md has how often that is so. */
export const ALIKE = 0.1;

export type Likeness = (request: string, one: string, other: string) => number;

/** What a letter says beyond the request, without its greeting, sign-off and links. */
function matterOf(request: string, letter: string): Set<string> {
  const { start, end } = bodyOf(letter);
  return termsBeyond(request, withoutLinks(letter.slice(start, end)));
}

/** The cosine of two answers' terms, each weighted by how rare it is in these letters. */
export function likenessAmong(letters: readonly string[]): Likeness {
  const holders = tally(letters.flatMap((letter) => [...matterOf('', letter)]));
  const weightOf = (terms: string[]) =>
    sum(terms.map((term) => Math.log((letters.length + 1) / ((holders.get(term) ?? 0) + 0.5)) ** 2));
  return (request, one, other) => {
    const [these, those] = [matterOf(request, one), matterOf(request, other)];
    const shared = weightOf([...these].filter((term) => those.has(term)));
    return shared && shared / Math.sqrt(weightOf([...these]) * weightOf([...those]));
  };
}
