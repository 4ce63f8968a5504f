import type { Queryable } from '../../db/database.js';
import type { Progress } from '../../log.js';
import type { Inbound } from '../../tickets/intake/inbound.js';
import type { Tickets } from '../../tickets/types.js';
import { recordSuccess } from '../connection/health.js';
import { ownAddresses } from '../connection/mailbox.js';
import type { Session } from '../connection/session.js';
import { unreadBatches } from '../folders/cursor.js';
import { describeMessages, download, fingerprint } from '../folders/download.js';
import type { MailboxParts } from '../parts.js';
import { readCorrections } from '../team/corrections.js';
import { refreshArticles } from '../team/knowledge-folder.js';
import { readReplies, replyingColleague, storeReply, TELLING_HEADERS } from '../team/sent-replies.js';

/** Reads all that has happened in a mailbox since the last pass. It changes nothing there. */
export async function syncMailbox(parts: MailboxParts, session: Session, tickets: Tickets, progress?: Progress) {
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

/** The watched folder's new messages. Store each before asking for the next: the cursor follows. */
export async function* newMessages(
  db: Queryable,
  session: Session,
  { peek, progress }: { peek?: boolean; progress?: Progress } = {},
): AsyncGenerator<Inbound & { isTeamReply: boolean }> {
  const { account, collections, folder: watched } = session.mailbox;
  const folder = await session.openFolder(watched);
  for await (const { uids, done, total } of unreadBatches(db, session, { purpose: 'requests', folder, peek })) {
    for (const [index, message] of (await describeMessages(session, uids, TELLING_HEADERS)).entries()) {
      progress?.update(done + index, total);
      const downloaded = message.flags?.has('\\Draft') ? null : await download(session, message);
      if (!downloaded) continue;
      const colleague = await replyingColleague(db, session, message);
      yield {
        account,
        channel: 'imap',
        raw: { format: 'mime', bytes: downloaded.bytes },
        unreadable: downloaded.unreadable,
        origin: {
          folder: watched,
          uid: message.uid,
          uidValidity: String(folder.uidValidity),
          fingerprint: fingerprint(session, message),
        },
        collections,
        ownAddresses: [...ownAddresses(session.mailbox), ...(colleague ? [colleague] : [])],
        isTeamReply: colleague !== null,
        receivedAt: message.internalDate instanceof Date ? message.internalDate : undefined,
      };
    }
  }
}
