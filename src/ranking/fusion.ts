export interface Spread {
  mean: number;
  deviation: number;
}

// The constant of the paper that introduced the method; results hardly move with it.
const RRF_K = 60;

/** Reciprocal rank fusion: an item scores 1 / (k + its rank) for each list that holds it, best first. */
export function reciprocalRanks<Item>(lists: readonly Item[][]): Map<Item, number> {
  const scores = new Map<Item, number>();
  for (const list of lists) {
    for (const [at, item] of list.entries()) scores.set(item, (scores.get(item) ?? 0) + 1 / (RRF_K + at + 1));
  }
  return scores;
}

/** The items of all lists, those that several rank high first. */
export function reciprocalRankFusion<Item>(lists: readonly Item[][]): Item[] {
  const scores = reciprocalRanks(lists);
  return bestKeys(scores, scores.size);
}

export function bestKeys<Key>(scores: Map<Key, number>, count: number, allowed?: (key: Key) => boolean): Key[] {
  const best: [Key, number][] = [];
  for (const entry of scores) {
    const floor = best.length < count ? -Infinity : (best.at(-1)?.[1] ?? Infinity);
    if (entry[1] <= floor || allowed?.(entry[0]) === false) continue;
    best.splice(best.findLastIndex(([, score]) => score >= entry[1]) + 1, 0, entry);
    if (best.length > count) best.pop();
  }
  return best.map(([key]) => key);
}

/** Of `size` values, where those not given are zero. */
export function spreadOf(values: Iterable<number>, size: number, minDeviation: number): Spread {
  let sum = 0;
  let squares = 0;
  for (const value of values) {
    sum += value;
    squares += value * value;
  }
  const mean = sum / Math.max(1, size);
  const variance = Math.max(0, squares / Math.max(1, size) - mean * mean);
  return { mean, deviation: Math.max(minDeviation, Math.sqrt(variance)) };
}

export const zScore = (value: number, { mean, deviation }: Spread) => (value - mean) / deviation;
