import { and, eq, sql } from 'drizzle-orm';
import type { Queryable } from '../../db/database.js';
import { deliveries, tickets } from '../../db/schema/tickets.js';
import { describeError } from '../../errors.js';
import { cleanText } from '../../files/text.js';
import type { Log } from '../../log.js';
import type { Result } from '../../result.js';
import { storedMessage } from '../intake/read-inbound.js';
import { type JobHandler, MAX_INTERRUPTIONS } from '../queue/job-runner.js';
import type { Task } from '../queue/queue.js';
import { getResult } from '../results/read.js';
import { threadSince } from '../threads.js';
import { type Deliverer, type DeliveryOutcome, RetryLater, Undeliverable } from './deliverer.js';

const GIVE_UP_AFTER_MS = 86_400_000;
// So that a service which was switched off for a day does not give up on its first try.
const MIN_ATTEMPTS = 5;
const MAX_WAIT_SECONDS = 900;
const MAX_REQUESTED_WAIT_SECONDS = 6 * 3600;
const AWAIT_TRIAGE_SECONDS = 5;
const ATTEMPT_MS = 300_000;

/** Records a delivery of this outcome to each target, and gives the tasks to queue for them. */
export async function planDeliveries(tx: Queryable, targets: Deliverer[], result: Result): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const { target, everyOutcome } of targets) {
    const afresh = { id: sql`excluded.id`, status: 'queued', detail: null, attempts: 0, queuedAt: sql`now()` } as const;
    const planned = await tx
      .insert(deliveries)
      .values({ ticketId: result.id, target, status: 'queued' })
      .onConflictDoUpdate({
        target: [deliveries.ticketId, deliveries.target],
        set: { ...afresh, progress: {} },
        setWhere: everyOutcome ? undefined : sql`false`,
      })
      .returning({ subject: deliveries.id, group: deliveries.target });
    tasks.push(...planned);
  }
  return tasks;
}

export interface DeliveryParts {
  db: Queryable;
  log: Log;
  deliverers: readonly Deliverer[];
}

export function deliveryHandler({ db, log, deliverers }: DeliveryParts): JobHandler {
  // A target that asks for a pause means it for all its deliveries.
  const pausedUntil = new Map<string | undefined, number>();

  return async (job, stopping) => {
    const pause = (pausedUntil.get(job.data.group) ?? 0) - Date.now();
    if (pause > 0) return { status: 'postponed', seconds: pause / 1000 };
    const id = job.data.subject;
    const pending = and(eq(deliveries.id, id), eq(deliveries.status, 'queued'));
    const [row] = await db
      .select()
      .from(deliveries)
      .innerJoin(tickets, eq(tickets.id, deliveries.ticketId))
      .where(pending);
    const result = row && (await getResult(db, row.tickets.id));
    if (!row || !result) return { status: 'finished' };
    // It is being triaged again, and that outcome is the one to deliver.
    if (result.status === 'queued') return { status: 'postponed', seconds: AWAIT_TRIAGE_SECONDS };

    const { deliveries: delivery, tickets: ticket } = row;
    const { target, progress } = delivery;
    const attempts = delivery.attempts + 1;
    const fields = { ticket: ticket.id, target, attempts };
    const record = (status: typeof delivery.status, detail: string | null) =>
      db
        .update(deliveries)
        .set({ status, detail: detail && cleanText(detail), attempts, updatedAt: sql`now()` })
        .where(pending);

    let outcome: DeliveryOutcome;
    try {
      const deliverer = deliverers.find((candidate) => candidate.target === target);
      if (!deliverer) throw new Error('It is not in the settings of the process that took the delivery');
      if (job.retryCount >= MAX_INTERRUPTIONS) throw new Undeliverable('The process died each time that it was tried');
      outcome = await deliverer.deliver({
        id,
        result,
        message: ticket.truncated ? null : await storedMessage(ticket).catch(() => null),
        origin: ticket.origin,
        threadSince: () => threadSince(db, ticket),
        progress,
        async save(steps) {
          // Once the job has been returned, the next step is another worker's to begin.
          stopping.throwIfAborted();
          await db
            .update(deliveries)
            .set({ progress: Object.assign(progress, steps) })
            .where(pending);
        },
        signal: AbortSignal.any([stopping, AbortSignal.timeout(ATTEMPT_MS)]),
      });
    } catch (error) {
      if (stopping.aborted) return { status: 'released' };
      const exhausted = attempts >= MIN_ATTEMPTS && Date.now() - delivery.queuedAt.getTime() > GIVE_UP_AFTER_MS;
      const givesUp = error instanceof Undeliverable || exhausted;
      const seconds = secondsToWait(error, attempts);
      if (error instanceof RetryLater && !givesUp) pausedUntil.set(target, Date.now() + seconds * 1000);
      await record(givesUp ? 'failed' : 'queued', describeError(error));
      const plan = givesUp ? 'and has stopped trying' : 'and will try again';
      log.warn(`Could not deliver to ${target}, ${plan}: ${describeError(error)}`, fields);
      return givesUp ? { status: 'finished' } : { status: 'postponed', seconds };
    }
    await record(outcome.status, outcome.status === 'skipped' ? outcome.reason : null);
    return { status: 'finished' };
  };
}

function secondsToWait(error: unknown, attempts: number): number {
  const asked = error instanceof RetryLater && error.seconds >= 0 ? error.seconds : null;
  if (asked !== null) return Math.min(Math.max(asked, 1), MAX_REQUESTED_WAIT_SECONDS);
  // Jitter, so that what failed together does not come back together.
  return Math.min(2 ** attempts, MAX_WAIT_SECONDS) * (0.75 + Math.random() / 4);
}
