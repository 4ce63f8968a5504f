const MAX_BATCH = 100;

interface Waiting<Item, Answer> {
  item: Item;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

/**
 * Group commit: calls that come while `run` is busy go into its next run together. A lone call waits for nothing, and
 * a burst costs a few transactions instead of one each. `run` gives an answer for each item, in order.
 */
export function batching<Item, Answer>(run: (items: Item[]) => Promise<Answer[]>): (item: Item) => Promise<Answer> {
  const waiting: Waiting<Item, Answer>[] = [];
  let running = false;

  async function settle(batch: Waiting<Item, Answer>[]): Promise<void> {
    try {
      const answers = await run(batch.map(({ item }) => item));
      for (const [at, answer] of answers.entries()) batch[at]?.resolve(answer);
    } catch (error) {
      // One bad item must not fail its neighbours.
      if (batch.length > 1) await Promise.all(batch.map((call) => settle([call])));
      else batch[0]?.reject(error);
    }
  }

  async function flush(): Promise<void> {
    running = true;
    while (waiting.length > 0) await settle(waiting.splice(0, MAX_BATCH));
    running = false;
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject });
      if (!running) void flush();
    });
}
