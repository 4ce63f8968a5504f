import { asc, eq, sql } from 'drizzle-orm';
import type { SentReply } from '../../classify/examples/store.js';
import type { Queryable } from '../../db/database.js';
import { feedback, replies, results } from '../../db/schema/tickets.js';
import { clamp } from '../../ranking/linear.js';
import type { Result } from '../../result.js';
import { KEPT, REWRITTEN, wordDistance } from './verdict.js';

// A person let it through, which says a little. More, and the product would teach itself its own mistakes.
const UNTOUCHED_WEIGHT = 0.1;

/**
 * The reply that a ticket teaches: the first that was really sent, or else what a person settled on in the page. A
 * later message is a reminder or an afterthought more often than the answer, unless the first was our holding reply.
 */
export async function lessonOf(db: Queryable, { id, draft }: Result): Promise<SentReply | null> {
  const sent = await db
    .select({ text: replies.text })
    .from(replies)
    .where(eq(replies.ticketId, id))
    .orderBy(asc(replies.sentAt));
  const [said] = await db.select().from(feedback).where(eq(feedback.ticketId, id));
  // Every version counts, since the draft that was sent may be older than the newest.
  const ours = await db
    .select({
      draft: sql<string | null>`${results.triage} -> 'draft' ->> 'text'`,
      holding: sql<string | null>`${results.triage} ->> 'holdingReply'`,
    })
    .from(results)
    .where(eq(results.ticketId, id));
  const distanceFrom = (kind: 'draft' | 'holding', text: string) =>
    Math.min(1, ...ours.map(({ [kind]: own }) => (own ? wordDistance(own, text) : 1)));

  const settled = said?.draft === 'accepted' ? draft?.text : said?.text;
  const reply = [...sent.map(({ text }) => text), settled].find((text) => text && distanceFrom('holding', text) > KEPT);
  return reply ? { reply, replyWeight: weightAt(distanceFrom('draft', reply)) } : null;
}

function weightAt(distance: number): number {
  const rewritten = clamp((distance - KEPT) / (REWRITTEN - KEPT), 0, 1);
  return UNTOUCHED_WEIGHT + (1 - UNTOUCHED_WEIGHT) * rewritten;
}
