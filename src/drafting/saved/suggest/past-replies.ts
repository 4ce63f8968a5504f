import { and, gt, isNotNull, sql } from 'drizzle-orm';
import type { Queryable } from '../../../db/database.js';
import { examples } from '../../../db/schema/examples.js';
import { bodyOf } from '../../../knowledge/replies/frame.js';

export interface PastReply {
  ref: string;
  /** Tells customers apart: their address, or without one what they wrote. */
  customer: string;
  subject: string;
  /** The opening of the request. */
  request: string;
  greeting: string;
  body: string;
}

const PAGE_SIZE = 500;
const REQUEST_CHARACTERS = 1000;
// A longer reply is a pasted log or a whole thread.
const MAX_REPLY_CHARACTERS = 5000;
// Up to this weight, what was sent is more our own draft than the team's writing.
const OWN_DRAFT_WEIGHT = 0.5;

/** What the team wrote to past tickets. It is read in pages, so that a running service goes on answering. */
export async function* readPastReplies(db: Queryable): AsyncIterable<PastReply> {
  const { id, ref, sender, subject, text, reply, replyWeight } = examples;
  const isWritten = and(
    isNotNull(reply),
    sql`length(${reply}) <= ${MAX_REPLY_CHARACTERS}`,
    gt(replyWeight, OWN_DRAFT_WEIGHT),
  );
  for (let after: number | undefined = 0; after !== undefined; ) {
    const rows: Row[] = await db
      .select({ id, ref, sender, subject, request: sql<string>`left(${text}, ${REQUEST_CHARACTERS})`, reply })
      .from(examples)
      .where(and(gt(id, after), isWritten))
      .orderBy(id)
      .limit(PAGE_SIZE);
    yield* rows.map(pastReplyOf);
    after = rows.at(-1)?.id;
  }
}

type Row = Pick<typeof examples.$inferSelect, 'id' | 'ref' | 'sender' | 'subject' | 'reply'> & { request: string };

function pastReplyOf({ ref, sender, subject, request, reply }: Row): PastReply {
  const letter = reply?.trim() ?? '';
  const { start, end } = bodyOf(letter);
  const parts = { greeting: letter.slice(0, start), body: letter.slice(start, end) };
  return { ref, customer: sender ?? (request || subject), subject, request, ...parts };
}
