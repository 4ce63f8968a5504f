import type { FetchMessageObject, ListResponse } from 'imapflow';
import type { Log } from '../../log.js';
import { MailHeaders } from '../../messages/headers.js';
import { ownAddresses } from '../connection/mailbox.js';
import type { Session } from '../connection/session.js';
import { describeMessages, fingerprint } from '../folders/download.js';
import { LABEL_ROOT } from '../folders/labels.js';
import { isInside, isPersonsReply, TELLING_HEADERS } from '../team/sent-replies.js';

/** What the envelope tells of a message, which is enough to pair it without downloading it. */
export interface Listed {
  /** The Message-ID, or else a hash of the envelope. */
  id: string;
  references: string[];
  role: 'incoming' | 'reply' | 'other';
  /** Where an answer to it goes. */
  sender: string;
  recipients: string[];
  date: Date | null;
  /** The names of its folders and its keywords, without those that firstreply gave it. */
  labels: string[];
  place: { folder: string; uidValidity: string; uid: number; size?: number };
}

const BATCH = 500;
const HEADERS = { headers: [...TELLING_HEADERS.headers, 'message-id', 'references', 'in-reply-to'] };
const NO_HISTORY = ['\\Drafts', '\\Junk', '\\Trash'];

/** Every message that may be history, once each, although Gmail shows it in a folder for each of its labels. */
export async function listMessages(session: Session, log: Log): Promise<Listed[]> {
  const listed = new Map<string, Listed>();
  for (const folder of await historyFolders(session)) {
    const { uidValidity, exists } = await session.openFolder(folder.path);
    const uids = exists > 0 ? await session.search({ all: true }) : [];
    const progress = log.progress(`Listing ${folder.path}`);
    try {
      for (let at = 0; at < uids.length; at += BATCH) {
        progress.update(at, uids.length);
        for (const row of await describeMessages(session, uids.slice(at, at + BATCH), HEADERS)) {
          const message = toListed(session, folder, String(uidValidity), row);
          const known = listed.get(message.id);
          if (known) known.labels.push(...message.labels);
          else if (!row.flags?.has('\\Draft')) listed.set(message.id, message);
        }
      }
    } finally {
      progress.finish();
    }
  }
  return [...listed.values()];
}

/** Sent comes first. Where a folder other than the inbox is watched, the rest of the account may be someone's own. */
async function historyFolders(session: Session): Promise<ListResponse[]> {
  const { folder: watched, knowledge } = session.mailbox;
  const [sent, drafts] = [session.specialFolder('sent'), session.specialFolder('drafts')];
  // A folder that the config misnames is refused here, with the names that there are.
  for (const path of sent ? [watched, sent] : [watched]) await session.openFolder(path);

  const unwanted = session.folders
    .filter(({ path, specialUse = '' }) => NO_HISTORY.includes(specialUse) || path === drafts || path === knowledge)
    .map(({ path }) => path);
  const isWanted = (folder: ListResponse) =>
    isWithin(folder, sent) ||
    (watched === 'INBOX'
      ? !unwanted.some((path) => isWithin(folder, path))
      : isWithin(folder, watched) || isOurs(folder));
  return session.folders.filter(isWanted).sort((a, b) => Number(isWithin(b, sent)) - Number(isWithin(a, sent)));
}

const isWithin = ({ path, delimiter }: ListResponse, parent: string | undefined) =>
  parent !== undefined && (path === parent || path.startsWith(parent + delimiter));

const isOurs = ({ parent }: ListResponse) => parent.at(-1)?.toLowerCase() === LABEL_ROOT;

function toListed(session: Session, folder: ListResponse, uidValidity: string, row: FetchMessageObject): Listed {
  const { mailbox } = session;
  const { uid, size, flags = [], internalDate, envelope: { from, replyTo, to, cc } = {} } = row;
  const headers = new MailHeaders(row.headers ?? Buffer.alloc(0));
  const references = [...new Set([...headers.ids('references'), ...headers.ids('in-reply-to')])];
  const sender = (replyTo?.[0] ?? from?.[0])?.address?.toLowerCase() ?? '';
  const recipients = [...(to ?? []), ...(cc ?? [])].flatMap(({ address }) => address?.toLowerCase() ?? []);
  // Colleagues can be customers too, so one speaks for the team only when answering someone outside.
  const isColleagues =
    references.length > 0 && isInside(mailbox, sender) && recipients.some((address) => !isInside(mailbox, address));
  const isTeams =
    isWithin(folder, session.specialFolder('sent')) || ownAddresses(mailbox).includes(sender) || isColleagues;
  return {
    id: headers.ids('message-id')[0] ?? fingerprint(session, row),
    references,
    role: !isTeams ? 'incoming' : isPersonsReply(row) ? 'reply' : 'other',
    sender,
    recipients,
    date: internalDate instanceof Date ? internalDate : null,
    labels: [...(isOurs(folder) ? [] : [folder.name]), ...[...flags].filter((flag) => /^\w/.test(flag))],
    place: { folder: folder.path, uidValidity, uid, size },
  };
}
