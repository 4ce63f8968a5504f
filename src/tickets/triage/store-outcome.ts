import { eq, sql } from 'drizzle-orm';
import type { Queryable } from '../../db/database.js';
import { feedback, results, tickets, ticketVectors } from '../../db/schema/tickets.js';
import { searchColumns, searchConfigFor } from '../../db/terms.js';
import { cleanText } from '../../files/text.js';
import { requestText } from '../../messages/request-text.js';
import type { Result } from '../../result.js';
import { storePrediction } from '../calibration/predictions.js';
import { BY_URGENCY, toResult } from '../results/read.js';
import type { TriageOutcome } from './triager.js';

export type TriageAttempt = TriageOutcome | { error: string };

/** Locks a ticket for `storeOutcome`. */
export async function lockTicket(tx: Queryable, ticketId: string) {
  const { id, thread, receivedAt, account, channel, ref, subject, sender, text, status, searchConfig } = tickets;
  const { resultVersion, team } = tickets;
  const [ticket] = await tx
    .select({
      ...{ id, thread, receivedAt, account, channel, ref, subject, sender, text, status, searchConfig },
      ...{ resultVersion, team, corrected: { category: feedback.category, priority: feedback.priority } },
    })
    .from(tickets)
    .leftJoin(feedback, eq(feedback.ticketId, id))
    .where(eq(id, ticketId))
    .for('no key update', { of: tickets });
  return ticket;
}

export type LockedTicket = NonNullable<Awaited<ReturnType<typeof lockTicket>>>;

/** Stores a new version of the ticket's result, or its failure. What a person has corrected stays. */
export async function storeOutcome(tx: Queryable, ticket: LockedTicket, outcome: TriageAttempt): Promise<Result> {
  const thisTicket = eq(tickets.id, ticket.id);
  if ('error' in outcome) {
    const error = cleanText(outcome.error);
    if (ticket.status !== 'done') await tx.update(tickets).set({ status: 'failed', error }).where(thisTicket);
    return toResult(ticket, { error });
  }

  const { triage, citedDocuments, embedding, trace } = outcome;
  const version = ticket.resultVersion + 1;
  const { category, priority } = ticket.corrected ?? {};
  const labels = category ? { category, team: ticket.team } : { category: triage.category, team: triage.team };
  await tx.insert(results).values({ ticketId: ticket.id, version, triage, citedDocuments, trace });
  await storePrediction(tx, ticket.id, triage, outcome.builtInConfidence);
  await tx
    .update(tickets)
    .set({
      status: 'done',
      error: null,
      resultVersion: version,
      action: triage.action,
      priorityRank: BY_URGENCY.indexOf(priority ?? triage.priority),
      ...labels,
      // Its language was not known when it arrived.
      ...(searchConfigFor(triage.language) !== ticket.searchConfig &&
        searchColumns(requestText(ticket), triage.language)),
    })
    .where(thisTicket);
  if (embedding) {
    await tx
      .insert(ticketVectors)
      .values({ id: ticket.id, model: embedding.model, embedding: embedding.vector })
      .onConflictDoUpdate({
        target: [ticketVectors.id, ticketVectors.model],
        set: { embedding: sql`excluded.embedding` },
      });
  }
  return toResult(ticket, { triage: { ...triage, ...labels, priority: priority ?? triage.priority } });
}
