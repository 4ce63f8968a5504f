import { createHash } from 'node:crypto';
import { and, desc, eq, inArray, lte, or, sql } from 'drizzle-orm';
import { categoryKey } from '../../classify/categories/known.js';
import type { Classifier } from '../../classify/classifier.js';
import type { Queryable } from '../../db/database.js';
import { feedback, replies, tickets } from '../../db/schema/tickets.js';
import { cleanText } from '../../files/text.js';
import type { Result } from '../../result.js';
import { settlePrediction } from '../calibration/predictions.js';
import type { TeamReply } from '../intake/inbound.js';
import { BY_URGENCY, getResult } from '../results/read.js';
import { conversationThread, storableId } from '../threads.js';
import type { Feedback } from '../types.js';
import { lessonOf } from './lesson.js';
import { wordDistance } from './verdict.js';

export interface Learner {
  db: Queryable;
  classifier: Pick<Classifier, 'categories' | 'correct' | 'recordReply'>;
}

const exampleOf = ({ id, subject, text, from, receivedAt }: Result) => ({
  ticketId: id,
  subject,
  text,
  from,
  receivedAt: new Date(receivedAt),
});

export async function giveFeedback({ db, classifier }: Learner, id: string, given: Feedback): Promise<Result | null> {
  const result = await getResult(db, id);
  if (!result) return null;
  const { priority, draft, handled = draft && true } = given;
  const named = given.category && cleanText(given.category).trim();
  const known = named
    ? (await classifier.categories()).find(({ name }) => categoryKey(name) === categoryKey(named))
    : null;
  const category = known?.name ?? (named || undefined);
  const text = draft === 'edited' && given.text ? cleanText(given.text) : null;
  if (!category && !priority && handled === undefined) return result;

  await db.transaction(async (tx) => {
    await tx
      .update(tickets)
      .set({
        category,
        // A team that a rule set stays, unless the ticket moves to another category.
        team: category && category !== result.category ? (known?.team ?? null) : undefined,
        priorityRank: priority && BY_URGENCY.indexOf(priority),
        handledAt: handled === false ? null : handled && sql`coalesce(${tickets.handledAt}, now())`,
      })
      .where(eq(tickets.id, id));
    const verdict = draft || handled === false ? { draft: draft ?? null, text } : {};
    const said = { category, priority, ...verdict, updatedAt: sql`now()` };
    await tx
      .insert(feedback)
      .values({ ticketId: id, ...said })
      .onConflictDoUpdate({ target: feedback.ticketId, set: said });
    if (category || priority) await classifier.correct(tx, { ...exampleOf(result), category, priority });
    if ('draft' in verdict) await learnFromReply({ db: tx, classifier }, result);
  });
  return getResult(db, id);
}

export async function recordReply({ db, classifier }: Learner, reply: TeamReply): Promise<string | null> {
  const sentAt = reply.sentAt ?? new Date();
  const id = await findAnswered(db, reply, sentAt);
  const result = id ? await getResult(db, id) : null;
  if (!result) return null;

  const text = cleanText(reply.text).trim();
  const externalId = reply.id ? storableId(reply.id) : createHash('sha256').update(text).digest('hex');
  const distance = result.draft && wordDistance(result.draft.text, text);
  await db.transaction(async (tx) => {
    const answered = { handledAt: sql`coalesce(${tickets.handledAt}, ${sentAt})` };
    await tx.update(tickets).set(answered).where(eq(tickets.id, result.id));
    await tx.insert(replies).values({ ticketId: result.id, externalId, text, distance, sentAt }).onConflictDoNothing();
    await learnFromReply({ db: tx, classifier }, result);
  });
  return result.id;
}

/** Search learns what answers such a request, and the confidence learns whether the draft did. */
async function learnFromReply({ db, classifier }: Learner, result: Result): Promise<void> {
  const lesson = await lessonOf(db, result);
  await classifier.recordReply(db, exampleOf(result), lesson);
  await settlePrediction(db, result.id, lesson);
}

/** The request that a reply's nearest reference leads to, or the last before it in its conversation. */
async function findAnswered(db: Queryable, reply: TeamReply, sentAt: Date): Promise<string | undefined> {
  const { account, conversation } = reply;
  const references = (reply.references ?? []).slice(-50).map(storableId);
  const answeredBefore = db
    .select({ id: replies.ticketId })
    .from(replies)
    .where(inArray(replies.externalId, references));
  const link = conversation
    ? and(eq(tickets.thread, conversationThread(account, conversation)), lte(tickets.receivedAt, sentAt))
    : or(inArray(tickets.externalId, references), sql`${tickets.id} = any(array(${answeredBefore}))`);
  const nearness = sql`coalesce(array_position(${sql.param(references)}::text[], ${tickets.externalId}), 0)`;
  const [ticket] = await db
    .select({ id: tickets.id })
    .from(tickets)
    .where(and(eq(tickets.account, account), eq(tickets.kind, 'request'), link))
    .orderBy(desc(nearness), desc(tickets.receivedAt), desc(tickets.createdAt))
    .limit(1);
  return ticket?.id;
}
