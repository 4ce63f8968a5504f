import { reciprocalRanks, spreadOf, zScore } from './fusion.js';

/** By label. A label that is absent was not ranked. */
export type Scores = Map<string, number>;

export const bestFirst = (scores: Scores) => [...scores].sort(([, a], [, b]) => b - a);

/** Each label's highest value. */
export function highest<Item extends { label: string }>(items: readonly Item[], value: (item: Item) => number): Scores {
  const scores: Scores = new Map();
  for (const item of items) scores.set(item.label, Math.max(scores.get(item.label) ?? -Infinity, value(item)));
  return scores;
}

function summed(lists: readonly Scores[]): Scores {
  const total: Scores = new Map();
  for (const list of lists) for (const [label, value] of list) total.set(label, (total.get(label) ?? 0) + value);
  return total;
}

function standardised(list: Scores): Scores {
  const spread = spreadOf(list.values(), list.size, 1e-9);
  return new Map([...list].map(([label, value]) => [label, zScore(value, spread)]));
}

/** The sum of a label's z scores, times the number of lists that hold it. */
export function combMnz(lists: readonly Scores[]): Scores {
  const holders = (label: string) => lists.filter((list) => list.has(label)).length;
  return new Map([...summed(lists.map(standardised))].map(([label, sum]) => [label, sum * holders(label)]));
}

export const fuseRanks = (lists: readonly Scores[]): Scores =>
  reciprocalRanks(lists.map((list) => bestFirst(list).map(([label]) => label)));
