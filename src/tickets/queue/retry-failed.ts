import { and, eq, gte, inArray, isNotNull, not, or, sql } from 'drizzle-orm';
import type { Queryable } from '../../db/database.js';
import { deliveries, tickets } from '../../db/schema/tickets.js';
import type { Queue } from './queue.js';

/** Queues again what has failed. A delivery that is waiting for its next attempt gets it now. */
export function retryFailed(db: Queryable, queue: Queue, ticketId?: string) {
  return db.transaction(async (tx) => {
    const triages = await tx
      .update(tickets)
      .set({ status: 'queued', error: null })
      .where(and(eq(tickets.status, 'failed'), not(tickets.truncated), ticketId ? eq(tickets.id, ticketId) : undefined))
      .returning({ subject: tickets.id });
    const resent = await tx
      .update(deliveries)
      .set({ status: 'queued', attempts: 0, queuedAt: sql`now()` })
      .where(
        and(
          inArray(deliveries.status, ['failed', 'queued']),
          isNotNull(deliveries.detail),
          ticketId ? eq(deliveries.ticketId, ticketId) : undefined,
        ),
      )
      .returning({ subject: deliveries.id, group: deliveries.target });
    await queue.add(tx, 'triage', triages);
    await queue.add(tx, 'delivery', resent);
    await queue.makeDue(tx, resent);
    return { tickets: triages.length, deliveries: resent.length };
  });
}

/** The deliveries that are waiting for another attempt, or that were given up since then. */
export function countUndelivered(db: Queryable, since: Date): Promise<number> {
  const waiting = eq(deliveries.status, 'queued');
  return db.$count(deliveries, or(waiting, and(eq(deliveries.status, 'failed'), gte(deliveries.updatedAt, since))));
}
