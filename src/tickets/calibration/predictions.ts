import { and, desc, eq, isNotNull, isNull, min, sql } from 'drizzle-orm';
import type { SentReply } from '../../classify/examples/store.js';
import type { Queryable } from '../../db/database.js';
import { feedback, predictions, replies, tickets } from '../../db/schema/tickets.js';
import type { Draft, Triage } from '../../result.js';
import { fitRecalibration, type Recalibration } from './recalibration.js';

// More would hardly move two parameters.
const NEWEST_DRAFTS = 500;

/** The recalibration for drafts of one mode. It is fitted afresh, so a verdict counts at once in every process. */
export async function recalibrationFor(db: Queryable, mode: Draft['mode']): Promise<Recalibration> {
  const { builtIn, usable, createdAt } = predictions;
  const drafts = await db
    .select({
      builtIn,
      usable: sql<boolean>`${usable}`,
      ageInDays: sql<number>`extract(epoch from now() - ${createdAt})::float / 86400`,
    })
    .from(predictions)
    .where(and(eq(predictions.mode, mode), isNotNull(usable)))
    .orderBy(desc(createdAt))
    .limit(NEWEST_DRAFTS);
  return fitRecalibration(drafts);
}

/** Notes what a result claims. Once a person has dealt with the ticket, the claim that they saw stays. */
export async function storePrediction(
  tx: Queryable,
  ticketId: string,
  triage: Triage,
  builtIn = triage.confidence,
): Promise<void> {
  const { action, confidence, draft } = triage;
  if (action === 'ignore' || (await tx.$count(tickets, and(eq(tickets.id, ticketId), isNull(tickets.handledAt)))) === 0)
    return;
  const claim = { mode: draft?.mode ?? null, stated: confidence, builtIn };
  await tx
    .insert(predictions)
    .values({ ticketId, ...claim })
    .onConflictDoUpdate({ target: predictions.ticketId, set: claim });
}

/** Notes whether the ticket's draft proved usable: by what a person said of it, or else by the reply that they sent. */
export async function settlePrediction(tx: Queryable, ticketId: string, lesson: SentReply | null): Promise<void> {
  const itsOwn = and(eq(predictions.ticketId, ticketId), isNotNull(predictions.mode));
  const [prediction] = await tx
    .select({ createdAt: predictions.createdAt, said: feedback.draft })
    .from(predictions)
    .leftJoin(feedback, eq(feedback.ticketId, predictions.ticketId))
    .where(itsOwn);
  if (!prediction) return;
  const { createdAt, said } = prediction;
  const [first] = await tx
    .select({ sentAt: min(replies.sentAt) })
    .from(replies)
    .where(eq(replies.ticketId, ticketId));
  // Whoever replied before the draft was written never saw it. A mail's date is in whole seconds.
  const wasSeen = Number(first?.sentAt) > createdAt.getTime() - 1000;
  // Only a reply that owes nothing to the draft has the full weight.
  const byReply = lesson && lesson.replyWeight < 1;
  const bySaying = { accepted: true, edited: byReply ?? true, rejected: false };
  await tx
    .update(predictions)
    .set({ usable: said ? bySaying[said] : wasSeen ? byReply : null })
    .where(itsOwn);
}
