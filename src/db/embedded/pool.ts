import { once } from 'node:events';
import { connect } from 'node:net';
import { Worker } from 'node:worker_threads';
import pg from 'pg';
import { packagePath } from '../../package.js';
import { findOwner, openRendezvous, type Rendezvous } from './lock.js';
import type { OwnerOptions } from './owner-thread.js';

const MAX_HANDOVERS = 20;

type Connected = (error: Error | undefined, client: pg.PoolClient | undefined, release: () => void) => void;

/**
 * A `pg` pool on the embedded database, wherever that runs: in this process, or in another that opened the folder
 * first. When the owner exits or is killed, the next connection takes its place.
 */
export class EmbeddedPool extends pg.Pool {
  readonly #dataDir: string;
  readonly #rendezvous: Rendezvous;
  readonly #owner: { address: string };
  #thread: Worker | null = null;
  #locating: Promise<void> | null = null;
  #line: Promise<unknown> = Promise.resolve();

  static async open(dataDir: string): Promise<EmbeddedPool> {
    const pool = new EmbeddedPool(dataDir, await openRendezvous(dataDir));
    await pool.#locateOwner();
    return pool;
  }

  private constructor(dataDir: string, rendezvous: Rendezvous) {
    const owner = { address: '' };
    // A connection is a turn at the one session, so it is never kept. The rest shuts out PG* variables.
    super({ max: 1, maxUses: 1, user: 'postgres', ssl: false, stream: () => socketTo(owner.address) });
    this.#dataDir = dataDir;
    this.#rendezvous = rendezvous;
    this.#owner = owner;
  }

  get ownsDatabase(): boolean {
    return this.#thread !== null;
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(callback: Connected): void;
  override connect(callback?: Connected): Promise<pg.PoolClient> | undefined {
    // While a connection closes, pg lets a newcomer pass those who wait, so one busy caller could starve the rest.
    const turn = this.#line.then(() => this.#takeTurn());
    this.#line = turn.catch(() => {});
    if (!callback) return turn;
    turn.then(
      (client) => callback(undefined, client, client.release),
      (error) => callback(error, undefined, () => {}),
    );
    return undefined;
  }

  override async end(): Promise<void> {
    await this.#line;
    await super.end();
    await this.#locating;
    if (this.#thread) {
      this.#thread.ref();
      this.#thread.postMessage('close');
      await once(this.#thread, 'exit');
    }
    await this.#rendezvous.close();
  }

  async #takeTurn(): Promise<pg.PoolClient> {
    for (let handovers = 0; ; handovers++) {
      try {
        return await super.connect();
      } catch (error) {
        // Nothing has run on a connection that failed to open, so it is safe to try the next owner.
        if (this.ending || handovers === MAX_HANDOVERS) throw error;
        await this.#locateOwner();
      }
    }
  }

  #locateOwner(): Promise<void> {
    this.#locating ??= (async () => {
      for (;;) {
        const address = await findOwner(this.#rendezvous.path);
        if (address) return void Object.assign(this.#owner, { address });
        await this.#tryToOwn();
      }
    })().finally(() => {
      this.#locating = null;
    });
    return this.#locating;
  }

  async #tryToOwn(): Promise<void> {
    const workerData: OwnerOptions = { dataDir: this.#dataDir, rendezvous: this.#rendezvous.path };
    const thread = new Worker(packagePath('dist/src/db/embedded/owner-thread.js'), {
      workerData,
      execArgv: [],
      // Its work is in WebAssembly's own memory, and the default would set 48 MB aside for JavaScript's garbage.
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    const [won] = await once(thread, 'message');
    if (!won) return void (await thread.terminate());
    this.#thread = thread;
    // If it crashes, the query in hand fails and the next one starts it again.
    thread.on('error', () => {});
    thread.once('exit', () => {
      if (this.#thread === thread) this.#thread = null;
    });
    thread.unref();
  }
}

/** `pg` dials a host and port of its own choosing; this socket is already on its way to the owner. */
function socketTo(address: string) {
  const socket = connect(address);
  return Object.assign(socket, { connect: () => socket });
}
