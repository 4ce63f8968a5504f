import { createHash } from 'node:crypto';
import { and, arrayOverlaps, between, desc, eq, inArray, or, type SQL, sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../db/database.js';
import { feedback, replies, results, tickets } from '../db/schema/tickets.js';
import { cleanText } from '../files/text.js';
import type { ThreadEntry } from '../messages/message.js';

const MAX_ID_CHARACTERS = 500;
const MAX_EARLIER_MESSAGES = 10;
const SUBJECT_FALLBACK_MS = 14 * 86_400_000;
const REPLY_MARKS = /^(?:(?:re|aw|sv|vs|antw|odp|res|rif|r|ответ|回复|答复)(?:\[\d+\])?\s?[:：]\s*)+/i;

/** An id that an index can hold, however long it was. */
export function storableId(id: string): string {
  return id.length > MAX_ID_CHARACTERS ? createHash('sha256').update(id).digest('hex') : cleanText(id);
}

/** Derived, not looked up, so that messages which arrive together agree on it. */
export function conversationThread(account: string, conversation: string): string {
  const hex = createHash('sha256').update(`${account}\n${conversation}`).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}

interface Newcomer {
  account: string;
  externalId: string;
  referenceIds: string[];
  sender: string | null;
  subject: string;
  receivedAt: Date;
}

/** The thread that a new message continues, if any. */
export async function findThread(db: Queryable, message: Newcomer): Promise<string | undefined> {
  const { account, externalId, referenceIds, sender, subject, receivedAt } = message;
  const sameSender = sender ? eq(tickets.sender, sender) : sql`false`;
  const candidates = (link: SQL | undefined) =>
    db
      .select({ thread: tickets.thread, subject: tickets.subject })
      .from(tickets)
      .where(and(eq(tickets.account, account), link))
      .orderBy(desc(sql`coalesce(${sameSender}, false)`), desc(tickets.receivedAt))
      .limit(20);

  // Customers who answer the same newsletter share a reference, and must not share a thread.
  const links: (SQL | undefined)[] = [];
  if (referenceIds.length > 0) {
    const answered = db.select({ id: replies.ticketId }).from(replies).where(inArray(replies.externalId, referenceIds));
    links.push(
      and(inArray(tickets.externalId, referenceIds), or(eq(tickets.kind, 'request'), sameSender)),
      sql`${tickets.id} = any(array(${answered}))`,
    );
  }
  // Its own id too, as a follow-up can arrive before the message that it follows.
  const shared = externalId.startsWith('<') ? [...referenceIds, externalId] : referenceIds;
  if (shared.length > 0) links.push(and(arrayOverlaps(tickets.referenceIds, shared), sameSender));
  const [linked] = links.length > 0 ? await candidates(or(...links)) : [];
  if (linked) return linked.thread;

  // Some clients drop the references. Then it takes a reply mark, the same person and subject, and a recent ticket.
  if (!sender || !REPLY_MARKS.test(subject) || !topicOf(subject)) return undefined;
  const since = new Date(receivedAt.getTime() - SUBJECT_FALLBACK_MS);
  const recent = await candidates(and(sameSender, between(tickets.receivedAt, since, receivedAt)));
  return recent.find((ticket) => topicOf(ticket.subject) === topicOf(subject))?.thread;
}

const topicOf = (subject: string) => subject.replace(REPLY_MARKS, '').trim().toLowerCase();

type Position = { id: string; thread: string; receivedAt: Date };

// Mail is dated to the second, so the order of arrival settles a tie. A ticket that is not stored yet comes last.
const placeOf = ({ id, receivedAt }: Position) =>
  sql`(${receivedAt}::timestamptz, coalesce((select created_at from tickets own where own.id = ${id}), 'infinity'))`;
const place = sql`(${tickets.receivedAt}, ${tickets.createdAt})`;

/** What the customer and the team wrote before this ticket, oldest first. */
export async function threadBefore(db: Queryable, ticket: Position): Promise<ThreadEntry[]> {
  const earlier = await db
    .select({
      text: tickets.text,
      sent: sql<string[]>`array(select text from ${replies} where ticket_id = ${tickets.id} order by sent_at)`,
      // A draft that was taken from the review page was sent, even if no copy of it ever reaches us.
      taken: sql<string | null>`case when ${feedback.draft} <> 'rejected'
        then coalesce(${feedback.text}, ${results.triage} -> 'draft' ->> 'text') end`,
    })
    .from(tickets)
    .leftJoin(feedback, eq(feedback.ticketId, tickets.id))
    .leftJoin(results, and(eq(results.ticketId, tickets.id), eq(results.version, tickets.resultVersion)))
    .where(and(eq(tickets.thread, ticket.thread), eq(tickets.kind, 'request'), sql`${place} < ${placeOf(ticket)}`))
    .orderBy(desc(tickets.receivedAt), desc(tickets.createdAt))
    .limit(MAX_EARLIER_MESSAGES);
  return earlier
    .reverse()
    .flatMap(({ text, sent, taken }): ThreadEntry[] => [
      { author: 'customer', text },
      ...(sent.length > 0 || !taken ? sent : [taken]).map((reply) => ({ author: 'team' as const, text: reply })),
    ]);
}

/** What has happened in a thread since a ticket, which makes its draft needless. */
export interface ThreadNews {
  /** The customer has written again. */
  overtaken: boolean;
  /** The team has replied. */
  answered: boolean;
}

export async function threadSince(db: Queryable, ticket: Position): Promise<ThreadNews> {
  const inThread = eq(tickets.thread, ticket.thread);
  const [since] = await queryRows<ThreadNews>(
    db,
    sql`select
      exists (select from ${tickets} where ${inThread} and kind = 'request' and status <> 'failed'
              and ${place} > ${placeOf(ticket)}) as overtaken,
      exists (select from ${replies} join ${tickets} on ${tickets.id} = ticket_id
              where ${inThread} and ${place} >= ${placeOf(ticket)}) as answered`,
  );
  return since ?? { overtaken: false, answered: false };
}
