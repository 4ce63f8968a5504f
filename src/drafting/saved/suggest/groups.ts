import { setImmediate as pause } from 'node:timers/promises';
import { tally } from '../../../tally.js';

/** A text's terms with their TF-IDF weights, heaviest first, at unit length. */
export type Weights = Map<string, number>;

// Two replies with this cosine say the same, in much the same words.
const ALIKE = 0.5;
// These three bound the work for one reply, so that the time grows linearly with the history.
const KEY_TERMS = 12;
const GROUPS_A_TERM = 40;
const COMPARED = 8;
const SAMPLE_SIZE = 40;
const ITEMS_A_TURN = 500;

/** `rarity` gives a term's inverse frequency. */
export function weigh(terms: string[], rarity: (term: string) => number): Weights {
  const weights = [...new Set(terms)].map((term) => [term, rarity(term)] as const).sort((a, b) => b[1] - a[1]);
  const length = Math.hypot(...weights.map(([, weight]) => weight)) || 1;
  return new Map(weights.map(([term, weight]) => [term, weight / length]));
}

export function cosine(one: Weights, other: Weights): number {
  let sum = 0;
  for (const [term, weight] of one) sum += weight * (other.get(term) ?? 0);
  return sum;
}

/** The items by how like the others they are, the most typical first. Of many, only the last are looked at. */
export function byTypicality<Item extends { weights: Weights }>(items: Item[]): Item[] {
  const sample = items.slice(-SAMPLE_SIZE);
  return sample
    .map((item) => ({ item, likeness: sample.reduce((sum, other) => sum + cosine(item.weights, other.weights), 0) }))
    .sort((a, b) => b.likeness - a.likeness)
    .map(({ item }) => item);
}

/**
 * Groups items around leaders. The first pass makes a leader of whatever is like no earlier one, which may be an odd
 * member of its kind. So the second starts from each group's most typical member. `isKey` tells the terms to look up.
 */
export async function groupAlike<Item extends { weights: Weights }>(
  items: Item[],
  isKey: (term: string) => boolean,
): Promise<Item[][]> {
  const first = (await followLeaders(items, isKey)).filter((group) => group.length > 1);
  const leaders = first.sort((a, b) => b.length - a.length).flatMap((group) => byTypicality(group).slice(0, 1));
  return followLeaders([...new Set([...leaders, ...items])], isKey);
}

async function followLeaders<Item extends { weights: Weights }>(items: Item[], isKey: (term: string) => boolean) {
  type Group = [leader: Item, ...followers: Item[]];
  const groups: Group[] = [];
  const byTerm = new Map<string, Group[]>();

  for (const [at, item] of items.entries()) {
    if (at % ITEMS_A_TURN === 0) await pause();
    const keys = [...item.weights.keys()].filter(isKey).slice(0, KEY_TERMS);
    const [nearest] = [...tally(keys.flatMap((term) => byTerm.get(term) ?? []))]
      .sort((a, b) => b[1] - a[1])
      .slice(0, COMPARED)
      .map(([group]) => ({ group, likeness: cosine(item.weights, group[0].weights) }))
      .sort((a, b) => b.likeness - a.likeness);
    if (nearest && nearest.likeness >= ALIKE) {
      nearest.group.push(item);
      continue;
    }
    const group: Group = [item];
    groups.push(group);
    for (const term of keys) {
      const listed = byTerm.get(term) ?? [];
      // The largest stay, and of equals the newest.
      byTerm.set(term, [group, ...listed].sort((a, b) => b.length - a.length).slice(0, GROUPS_A_TERM));
    }
  }
  return groups;
}
