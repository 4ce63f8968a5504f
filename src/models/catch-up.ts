import { AsyncLocalStorage } from 'node:async_hooks';
import { describeError } from '../errors.js';
import type { Log } from '../log.js';
import type { Embedder, Models } from './types.js';

export interface CatchUpParts {
  /** The models that the settings ask for. */
  wanted: Models;
  /** The models that the stored texts may have been embedded with instead. */
  earlier: Models;
  /** How many texts have the earlier embedder's vector and not the wanted one's. */
  countBehind(): Promise<number>;
  embedMissing(embedder: Embedder): Promise<unknown>;
  log: Log;
}

export interface CatchingUp extends Models {
  /** Runs a piece of work on one set of models from start to end, since two embedders' vectors cannot be compared. */
  steadily<Value>(work: () => Promise<Value>): Promise<Value>;
  /** Does now what would be done in the background. */
  catchUp(): Promise<void>;
}

// A command that ends sooner never starts a download that it would not finish.
const START_DELAY_MS = 10_000;
const RETRY_MS = 15 * 60_000;

/** Goes on with the earlier models until the wanted ones are loaded and have embedded everything that is stored. */
export function catchingUp({ wanted, earlier, countBehind, embedMissing, log }: CatchUpParts): CatchingUp {
  const held = new AsyncLocalStorage<Models>();
  let inUse: Promise<Models> | undefined;
  let running: Promise<void> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let isClosed = false;

  async function choose(): Promise<Models> {
    const behind = await countBehind();
    if (behind === 0 || !(await earlier.embedder())) return wanted;
    log.info(
      `Using the smaller models until ${behind} texts are embedded with the new ones. "serve" does that in the ` +
        'background, and "ingest" at once. To keep the smaller ones, set models.profile to fast.',
    );
    later(START_DELAY_MS);
    return earlier;
  }

  function current(): Promise<Models> {
    inUse ??= choose().catch((error) => {
      inUse = undefined;
      throw error;
    });
    return Promise.resolve(held.getStore() ?? inUse);
  }

  function later(delay: number): void {
    clearTimeout(timer);
    if (!isClosed) timer = held.exit(() => setTimeout(catchUp, delay).unref());
  }

  async function switchOver(): Promise<void> {
    if ((await current()) === wanted) return;
    const [embedder] = await Promise.all([wanted.embedder(), wanted.reader()]);
    if (!embedder) return later(RETRY_MS);
    await embedMissing(embedder);
    inUse = Promise.resolve(wanted);
    log.info('Everything is embedded, and the new models are in use.');
  }

  function catchUp(): Promise<void> {
    running ??= switchOver()
      .catch((error) => {
        if (!isClosed) log.warn(`Staying with the smaller models for now: ${describeError(error)}`);
        later(RETRY_MS);
      })
      .finally(() => {
        running = undefined;
      });
    return running;
  }

  return {
    embedder: async () => (await current()).embedder(),
    reranker: async () => (await current()).reranker(),
    reader: async () => (await current()).reader(),
    chat: wanted.chat,
    problem: (role) => (role === 'chat' ? wanted : (held.getStore() ?? wanted)).problem?.(role),
    steadily: async (work) => held.run(await current(), work),
    catchUp,
    async close() {
      isClosed = true;
      clearTimeout(timer);
      await Promise.all([wanted.close(), earlier.close(), running]);
    },
  };
}
