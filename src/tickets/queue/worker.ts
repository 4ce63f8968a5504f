import { describeError } from '../../errors.js';
import type { Log } from '../../log.js';
import { type JobHandler, JobRunner } from './job-runner.js';
import type { Queue } from './queue.js';

// Work that this process queues wakes it at once; this is for what other processes queue, and for retries.
const POLL_MS = 1000;
const SWEEP_MS = 60_000;
const MAX_BACK_OFF_MS = 15_000;
const DELIVERY_TARGETS_AT_ONCE = 8;

export interface WorkerParts {
  queue: Queue;
  log: Log;
  concurrency: number;
  triage: JobHandler;
  deliver: JobHandler;
  graceMs?: number;
}

/** Takes jobs from both queues and runs them. */
export class Worker {
  readonly #parts: WorkerParts;
  readonly #runners: JobRunner[];
  #woken = false;
  #resume = () => {};

  constructor(parts: WorkerParts) {
    const { queue, log, graceMs } = parts;
    const shared = { queue, log, graceMs, onEnded: () => this.wake() };
    this.#parts = parts;
    this.#runners = [
      new JobRunner({ ...shared, name: 'triage', concurrency: parts.concurrency, handle: parts.triage }),
      new JobRunner({ ...shared, name: 'delivery', concurrency: DELIVERY_TARGETS_AT_ONCE, handle: parts.deliver }),
    ];
  }

  /** There may be new work. */
  wake(): void {
    this.#woken = true;
    this.#resume();
  }

  /** Works until nothing is due. A job that another process took earlier is waited for, as its holder may be dead. */
  async drain(signal?: AbortSignal): Promise<void> {
    const { queue } = this.#parts;
    const startedAt = new Date();
    try {
      await queue.adoptOrphans();
      while (!signal?.aborted) {
        const settled = !this.#busy && !(await queue.holdsWorkFrom(startedAt));
        await this.#fill();
        if (settled && !this.#busy && !this.#woken) return;
        await this.#rest(POLL_MS, signal);
      }
    } finally {
      await this.#stop();
    }
  }

  /** Works until the signal is aborted, through any outage of the database. */
  async work(signal: AbortSignal): Promise<void> {
    const { queue, log } = this.#parts;
    let failures = 0;
    let sweepAt = 0;
    while (!signal.aborted) {
      try {
        if (Date.now() >= sweepAt) {
          await queue.adoptOrphans();
          sweepAt = Date.now() + SWEEP_MS;
        }
        await this.#fill();
        if (failures > 0) log.info('The database is back');
        failures = 0;
      } catch (error) {
        if (failures++ === 0) log.warn(`Cannot reach the database, and will keep trying: ${describeError(error)}`);
      }
      await this.#rest(Math.min(POLL_MS * 1.5 ** failures, MAX_BACK_OFF_MS), signal);
    }
    await this.#stop();
  }

  get #busy(): boolean {
    return this.#runners.some((runner) => runner.busy);
  }

  async #fill(): Promise<void> {
    this.#woken = false;
    for (const runner of this.#runners) await runner.fill();
  }

  async #stop(): Promise<void> {
    await Promise.all(this.#runners.map((runner) => runner.stop()));
  }

  async #rest(milliseconds: number, signal?: AbortSignal): Promise<void> {
    if (this.#woken || signal?.aborted) return;
    await new Promise<void>((resolve) => {
      const resume = () => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', resume);
        resolve();
      };
      const timer = setTimeout(resume, milliseconds);
      signal?.addEventListener('abort', resume);
      this.#resume = resume;
    });
  }
}
