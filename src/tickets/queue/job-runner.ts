import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '../../errors.js';
import type { Log } from '../../log.js';
import type { Job, Queue, QueueName } from './queue.js';

export type JobOutcome =
  /** Nothing is left to do, whether the work succeeded or was given up. */
  | { status: 'finished' }
  | { status: 'postponed'; seconds: number }
  /** This process is stopping or has lost the job, so another may take it at once. */
  | { status: 'released' };

export type JobHandler = (job: Job, signal: AbortSignal) => Promise<JobOutcome>;

/** A job whose process has died this often is taken to be the cause, and is set aside. */
export const MAX_INTERRUPTIONS = 12;
const HEARTBEAT_MS = 4000;
// Inside the ten seconds that Docker allows between SIGTERM and SIGKILL.
const GRACE_MS = 7000;
const AFTER_FAULT_SECONDS = 5;

/** The jobs of one queue that this process has in hand. */
export class JobRunner {
  readonly #inHand = new Map<Job, { ended: Promise<void>; stop: AbortController }>();

  constructor(
    private readonly parts: {
      queue: Queue;
      name: QueueName;
      concurrency: number;
      handle: JobHandler;
      log: Log;
      graceMs?: number;
      onEnded(): void;
    },
  ) {}

  get busy(): boolean {
    return this.#inHand.size > 0;
  }

  /** Starts as many due jobs as there is room for. */
  async fill(): Promise<void> {
    const { queue, name, concurrency, onEnded } = this.parts;
    while (this.#inHand.size < concurrency) {
      const busyGroups = [...this.#inHand.keys()].flatMap((job) => job.data.group ?? []);
      const job = await queue.take(name, busyGroups);
      if (!job) return;
      const stop = new AbortController();
      const ended = this.#run(job, stop).then(() => {
        this.#inHand.delete(job);
        onEnded();
      });
      this.#inHand.set(job, { ended, stop });
    }
  }

  /** Lets the jobs in hand finish, and returns to the queue those that take too long. */
  async stop(): Promise<void> {
    const allEnded = () => Promise.all([...this.#inHand.values()].map((held) => held.ended));
    await Promise.race([allEnded(), sleep(this.parts.graceMs ?? GRACE_MS, null, { ref: false })]);
    for (const { stop } of this.#inHand.values()) stop.abort();
    await allEnded();
  }

  async #run(job: Job, stop: AbortController): Promise<void> {
    const { queue, name, handle, log } = this.parts;
    const report = (error: unknown) =>
      log.warn(`A ${name} was interrupted, and will be tried again: ${describeError(error)}`, { id: job.data.subject });
    const heartbeat = setInterval(async () => {
      // While the database is away, no other worker can take the job either.
      if (!(await queue.keep(job).catch(() => true))) stop.abort();
    }, HEARTBEAT_MS);
    const released = new Promise<JobOutcome>((resolve) => {
      stop.signal.addEventListener('abort', () => resolve({ status: 'released' }));
    });

    const outcome = await Promise.race([released, handle(job, stop.signal)]).catch((error): JobOutcome => {
      report(error);
      return { status: 'postponed', seconds: AFTER_FAULT_SECONDS };
    });
    clearInterval(heartbeat);
    // If this fails too, the missing heartbeat returns the job.
    await this.#settle(job, outcome).catch(report);
  }

  #settle(job: Job, outcome: JobOutcome): Promise<unknown> {
    const { queue } = this.parts;
    if (outcome.status === 'finished') return queue.finish(job);
    return outcome.status === 'postponed' ? queue.postpone(job, outcome.seconds) : queue.release(job);
  }
}
