/** By label. A label that is absent was not ranked. */
export type Scores = Map<string, number>;

const RRF_DAMPING = 60;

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
  const values = [...list.values()];
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  return new Map([...list].map(([label, value]) => [label, (value - mean) / Math.max(deviation, 1e-9)]));
}

/** The sum of a label's z scores, times the number of lists that hold it. */
export function combMnz(lists: readonly Scores[]): Scores {
  const holders = (label: string) => lists.filter((list) => list.has(label)).length;
  return new Map([...summed(lists.map(standardised))].map(([label, sum]) => [label, sum * holders(label)]));
}

export function reciprocalRanks(lists: readonly Scores[]): Scores {
  return summed(
    lists.map((list) => new Map(bestFirst(list).map(([label], at) => [label, 1 / (RRF_DAMPING + at + 1)]))),
  );
}
