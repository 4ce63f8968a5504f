import { setTimeout as sleep } from 'node:timers/promises';
import { and, inArray, isNull, lt, ne, sql } from 'drizzle-orm';
import type { Database } from '../../db/database.js';
import { examples } from '../../db/schema/examples.js';
import { tickets } from '../../db/schema/tickets.js';
import { describeError } from '../../errors.js';
import type { Log } from '../../log.js';
import { describeRemoved, type Removed, reclaimSpace, remove } from './forget.js';

const DAY_MS = 86_400_000;
const EVERY_MS = DAY_MS / 4;
// Short transactions, since the embedded database runs one at a time.
const BATCH_SIZE = 500;

interface RetentionParts {
  database: Database;
  settings: { retentionDays?: number };
  log: Log;
}

/** Removes what is older than `retentionDays`, but no ticket that still waits for its triage. */
export async function applyRetention({ database, settings, log }: RetentionParts): Promise<Removed> {
  const { db } = database;
  const { retentionDays } = settings;
  const total = { tickets: 0, examples: 0 };
  if (retentionDays === undefined) return total;

  const limit = new Date(Date.now() - retentionDays * DAY_MS);
  const oldTickets = db
    .select({ id: tickets.id })
    .from(tickets)
    .where(and(lt(tickets.createdAt, limit), ne(tickets.status, 'queued')))
    .limit(BATCH_SIZE);
  for (let isDone = false; !isDone; ) {
    const ids = (await oldTickets).map(({ id }) => id);
    const removed = await remove(db, {
      tickets: inArray(tickets.id, ids),
      examples: sql`(${isNull(examples.ticketId)} and ${lt(examples.createdAt, limit)})`,
    });
    total.tickets += removed.tickets;
    total.examples += removed.examples;
    isDone = ids.length < BATCH_SIZE;
  }
  if (total.tickets + total.examples > 0)
    log.info(`Removed ${describeRemoved(total)} older than ${retentionDays} days`);
  await reclaimSpace(database, total);
  return total;
}

/** Applies the retention setting now and every few hours, until the signal is aborted. */
export async function enforceRetention(parts: RetentionParts, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await applyRetention(parts).catch((error) =>
      parts.log.warn(`Could not remove old tickets, and will try again: ${describeError(error)}`),
    );
    await sleep(EVERY_MS, null, { signal }).catch(() => null);
  }
}
