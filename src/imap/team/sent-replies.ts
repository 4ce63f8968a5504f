import { and, eq, inArray } from 'drizzle-orm';
import type { FetchMessageObject } from 'imapflow';
import type { Queryable } from '../../db/database.js';
import { tickets as ticketRows } from '../../db/schema/tickets.js';
import { parseMessage } from '../../messages/parse.js';
import { replyText } from '../../messages/reply-text.js';
import type { Tickets } from '../../tickets/types.js';
import { type Mailbox, ownAddresses } from '../connection/mailbox.js';
import type { Session } from '../connection/session.js';
import { type Scan, unreadBatches } from '../folders/cursor.js';
import { describeMessages, download } from '../folders/download.js';

const FORWARD = /^\s*(?:fwd?|wg|tr|rv|enc|doorst)\s*:/i;
const AUTOMATIC = /^(?:auto-submitted:\s*auto|x-autoreply:)/im;
// Sharing one of these with the mailbox makes nobody a colleague.
const SHARED_DOMAIN =
  /@(?:gmail|googlemail|outlook|hotmail|live|yahoo|icloud|me|aol|gmx|web|mail|proton(?:mail)?|fastmail|zoho|yandex|qq)\./i;
export const TELLING_HEADERS = { headers: ['auto-submitted', 'x-autoreply'] };

/** Sent also holds forwards to colleagues and automatic acknowledgements, and neither answers the customer. */
export function isPersonsReply({ envelope, headers }: FetchMessageObject): boolean {
  return !FORWARD.test(envelope?.subject ?? '') && !AUTOMATIC.test(String(headers));
}

/** Stores each new reply in Sent as the answer to its ticket. */
export async function readReplies(db: Queryable, session: Session, tickets: Tickets, folder: Scan['folder']) {
  const current = await session.openFolder(folder.path);
  if (current.uidValidity !== folder.uidValidity) return;
  for await (const { uids } of unreadBatches(db, session, { purpose: 'replies', folder })) {
    for (const sent of await describeMessages(session, uids, TELLING_HEADERS)) {
      const downloaded = sent.envelope?.inReplyTo && isPersonsReply(sent) ? await download(session, sent) : null;
      if (downloaded && !downloaded.unreadable) await storeReply(session, tickets, downloaded.bytes);
    }
  }
}

export async function storeReply({ mailbox }: Session, tickets: Tickets, bytes: Buffer): Promise<void> {
  const raw = { format: 'mime', bytes } as const;
  const reply = await parseMessage(raw).catch(() => null);
  if (!reply) return;
  const { id, references, date } = reply;
  const text = await replyText(raw, reply);
  await tickets.recordReply({ account: mailbox.account, id, references, text, sentAt: date ?? undefined });
}

/**
 * Who wrote it, if this is a colleague answering a customer from an address of their own, with the mailbox in copy.
 * It must go to someone outside who has a ticket, since colleagues can be customers too.
 */
export async function replyingColleague(db: Queryable, { mailbox }: Session, message: FetchMessageObject) {
  const { from, replyTo, to, inReplyTo } = message.envelope ?? {};
  const [sender, answersGoTo = sender] = [from?.[0]?.address, replyTo?.[0]?.address];
  if (
    !sender ||
    !inReplyTo ||
    !isInside(mailbox, sender) ||
    !isInside(mailbox, answersGoTo) ||
    !isPersonsReply(message)
  )
    return null;

  const outside = (to ?? []).flatMap(({ address }) =>
    address && !isInside(mailbox, address) ? [address.toLowerCase()] : [],
  );
  const theirs = and(eq(ticketRows.account, mailbox.account), inArray(ticketRows.sender, outside));
  return (await db.$count(ticketRows, theirs)) > 0 ? sender : null;
}

const domainOf = (address: string) => address.split('@').at(-1)?.toLowerCase();

export const isInside = (mailbox: Mailbox, address = '') =>
  ownAddresses(mailbox).map(domainOf).includes(domainOf(address)) && !SHARED_DOMAIN.test(address);

/** Asks the server, since a colleague may have replied after the last pass. */
export async function hasSentReply(session: Session, messageId: string): Promise<boolean> {
  const sent = session.specialFolder('sent');
  if (!sent) return false;
  await session.openFolder(sent);
  const query = { or: ['in-reply-to', 'references'].map((name) => ({ header: { [name]: messageId } })) };
  // A server that cannot search headers must not cost every customer their draft.
  const uids = (await session.client.search(query, { uid: true })) || [];
  return (await describeMessages(session, uids, TELLING_HEADERS)).some(isPersonsReply);
}
