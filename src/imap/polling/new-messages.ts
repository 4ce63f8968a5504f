import type { Queryable } from '../../db/database.js';
import type { Progress } from '../../log.js';
import type { Inbound } from '../../tickets/intake/inbound.js';
import { ownAddresses } from '../connection/mailbox.js';
import type { Session } from '../connection/session.js';
import { unreadBatches } from '../folders/cursor.js';
import { describeMessages, download, fingerprint } from '../folders/download.js';
import { replyingColleague, TELLING_HEADERS } from '../team/sent-replies.js';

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
