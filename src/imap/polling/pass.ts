import type { Progress } from '../../log.js';
import type { Tickets } from '../../tickets/types.js';
import { recordSuccess } from '../connection/health.js';
import type { Session } from '../connection/session.js';
import type { MailboxParts } from '../parts.js';
import { readCorrections } from '../team/corrections.js';
import { refreshArticles } from '../team/knowledge-folder.js';
import { readReplies, storeReply } from '../team/sent-replies.js';
import { newMessages } from './new-messages.js';

/** Reads all that has happened in a mailbox since the last pass. It changes nothing there. */
export async function pass(parts: MailboxParts, session: Session, tickets: Tickets, progress?: Progress) {
  const { db } = parts.database;
  // A fault in one of the other folders is reported, but only once the customers' mail is in.
  const faults: unknown[] = [];
  const putOff = (fault: unknown) => void faults.push(fault);

  await refreshArticles(parts, session).catch(putOff);
  // Noted before intake, so that every reply read below answers mail that is a ticket by then.
  const sentPath = session.specialFolder('sent');
  const sent = sentPath && (await session.openFolder(sentPath).catch(putOff));

  for await (const inbound of newMessages(db, session, { progress })) {
    if (inbound.isTeamReply) await storeReply(session, tickets, inbound.raw.bytes);
    await tickets.accept(inbound);
  }
  if (sent) await readReplies(db, session, tickets, sent);

  const categories = (await parts.classifier.categories()).map(({ name }) => name);
  await readCorrections(db, session, tickets, categories);
  if (faults.length > 0) throw faults[0];
  await recordSuccess(db, session.mailbox);
}
