/** Numbers from 0 up to 1 that are the same for the same seed, by a linear congruential generator. */
export function seededRandom(seed = 1): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** The same order for the same items and seed, so that a fit can be repeated. */
export function shuffled<Item>(items: readonly Item[], seed = 1): Item[] {
  const order = [...items];
  const random = seededRandom(seed);
  for (let at = order.length - 1; at > 0; at--) {
    const other = Math.floor(random() * (at + 1));
    [order[at], order[other]] = [order[other] as Item, order[at] as Item];
  }
  return order;
}
