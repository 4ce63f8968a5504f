import type { ServiceSettings } from '../config/service.js';
import type { Database, Queryable } from '../db/database.js';
import type { Log } from '../log.js';
import type { Result } from '../result.js';
import type { Deliverer } from './delivery/deliverer.js';
import { deliveryHandler, planDeliveries } from './delivery/delivery-jobs.js';
import { eventDeliverers } from './delivery/outbound-events.js';
import { giveFeedback, type Learner, recordReply } from './feedback/feedback.js';
import { batching } from './intake/batching.js';
import { type ParsedInbound, readInbound } from './intake/read-inbound.js';
import { storeOnce } from './intake/store-once.js';
import type { Queue } from './queue/queue.js';
import { countUndelivered, retryFailed } from './queue/retry-failed.js';
import { Worker } from './queue/worker.js';
import { listTickets } from './results/list.js';
import { getResult, isTicketId, toResult } from './results/read.js';
import { createTriageRunner } from './triage/triage-runner.js';
import type { Triager } from './triage/triager.js';
import type { Tickets } from './types.js';

export interface TicketsParts {
  database: Database;
  settings: ServiceSettings & { env: Record<string, string | undefined> };
  log: Log;
  triager: Triager;
  classifier: Learner['classifier'];
  /** The outbound event's is added to these. */
  deliverers: readonly Deliverer[];
  /** How long a worker that is stopping waits for the jobs in hand. */
  graceMs?: number;
}

export function createTickets(parts: TicketsParts): Tickets {
  const { database, settings, log, triager, classifier, graceMs } = parts;
  const { db } = database;
  const deliverers = [...parts.deliverers, ...eventDeliverers(settings)];
  const openedAt = new Date();
  const listeners = new Set<(result: Result) => void>();
  const workers = new Set<Worker>();
  let opening: Promise<Queue> | undefined;

  // Commands that only read or triage files never pay for pg-boss.
  function getQueue(): Promise<Queue> {
    opening ??= import('./queue/queue.js')
      .then(({ openQueue }) => openQueue(database, log, openedAt))
      .catch((error) => {
        opening = undefined;
        throw error;
      });
    return opening;
  }

  function announce(results: Result[]): void {
    for (const worker of workers) worker.wake();
    for (const result of results) for (const listener of listeners) listener(result);
  }

  async function queueDeliveries(tx: Queryable, queue: Queue, outcome: { account: string; result: Result }) {
    const targets = deliverers.filter((deliverer) => deliverer.wants(outcome));
    await queue.add(tx, 'delivery', await planDeliveries(tx, targets, outcome.result));
  }

  const { handle, preview, triageNow } = createTriageRunner({
    db,
    log,
    triager,
    async conclude(store) {
      const queue = deliverers.length > 0 ? await getQueue() : null;
      const result = await db.transaction(async (tx) => {
        const outcome = await store(tx);
        if (outcome && queue) await queueDeliveries(tx, queue, outcome);
        return outcome?.result ?? null;
      });
      if (result) announce([result]);
      return result;
    },
  });

  const storeAndQueue = batching(async (rows: ParsedInbound['row'][]) => {
    const queue = await getQueue();
    const failures: Result[] = [];
    const answers = await db.transaction(async (tx) => {
      const accepted = await storeOnce(tx, rows);
      const stored = (outcome: string) => rows.filter((_, at) => accepted[at]?.outcome === outcome);
      await queue.add(
        tx,
        'triage',
        stored('queued').map(({ id }) => ({ subject: id })),
      );
      for (const row of stored('failed')) {
        const result = toResult(row, { error: row.error ?? '' });
        await queueDeliveries(tx, queue, { account: row.account, result });
        failures.push(result);
      }
      return accepted;
    });
    announce(failures);
    return answers;
  });

  async function withWorker(run: (worker: Worker) => Promise<void>): Promise<void> {
    const { concurrency } = settings.service;
    const deliver = deliveryHandler({ db, log, deliverers });
    const worker = new Worker({ queue: await getQueue(), log, concurrency, triage: handle, deliver, graceMs });
    workers.add(worker);
    await run(worker).finally(() => workers.delete(worker));
  }

  function onResult(listener: (result: Result) => void) {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  return {
    prepare: async () => void (await getQueue()),
    accept: async (inbound) => storeAndQueue((await readInbound(db, inbound)).row),
    triageNow,
    preview,
    async drain({ onResult: listener, signal } = {}) {
      const startedAt = new Date();
      // Whoever runs this has often just fixed what made the last attempts fail.
      await (await getQueue()).makeDue(db);
      const stopListening = listener && onResult(listener);
      await withWorker((worker) => worker.drain(signal)).finally(stopListening);
      return { undelivered: await countUndelivered(db, startedAt) };
    },
    work: (signal) => withWorker((worker) => worker.work(signal)),
    onResult,
    get: (id) => getResult(db, id),
    list: (filter) => listTickets(db, filter),
    async retry(id) {
      if (id !== undefined && !isTicketId(id)) return { tickets: 0, deliveries: 0 };
      const retried = await retryFailed(db, await getQueue(), id);
      announce([]);
      return retried;
    },
    feedback: (id, feedback) => giveFeedback({ db, classifier }, id, feedback),
    recordReply: (reply) => recordReply({ db, classifier }, reply),
    async close() {
      await (await opening?.catch(() => null))?.close();
    },
  };
}
