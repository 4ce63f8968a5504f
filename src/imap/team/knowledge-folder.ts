import { describeError, FirstreplyError } from '../../errors.js';
import type { Article, Skipped } from '../../knowledge/article.js';
import { readArticles } from '../../knowledge/sources/open.js';
import { contentOf } from '../../messages/body.js';
import { GREETING } from '../../messages/greetings.js';
import { readMime } from '../../messages/mime.js';
import { parseMessage } from '../../messages/parse.js';
import { configuredMailboxes } from '../connection/mailbox.js';
import { type Session, stateOf } from '../connection/session.js';
import { storedPosition } from '../folders/cursor.js';
import { type Download, describeMessages, download, fingerprint } from '../folders/download.js';
import { LABEL_ROOT } from '../folders/labels.js';
import type { MailboxParts } from '../parts.js';

interface Position {
  state: string;
  /** The messages that have been read, each of which begins the keys of its articles. */
  read: string[];
}

const SUBJECT_PREFIXES = /^(?:(?:re|aw|sv|fwd?|wg|tr)\s*:\s*)+/i;
// A filed reply greets one customer, and is quoted to others.
const GREETING_LINE = new RegExp(String.raw`^${GREETING}[^\n.?]{0,40}\n+`, 'iu');

/** Whoever can put mail in this folder writes our drafts, so it must be one that only the team files into. */
export function checkKnowledgeFolder({ settings }: Pick<MailboxParts, 'settings'>, session: Session, path: string) {
  const { account } = session.mailbox;
  const watched = configuredMailboxes(settings).filter((mailbox) => mailbox.account === account);
  const taken = [
    'INBOX',
    session.specialFolder('drafts'),
    session.specialFolder('sent'),
    ...watched.map((it) => it.folder),
  ];
  const listed = session.folders.find((folder) => folder.path === path);
  const ours = listed?.parent.at(-1)?.toLowerCase() === LABEL_ROOT;
  if (ours || listed?.specialUse || taken.some((folder) => folder?.toLowerCase() === path.toLowerCase())) {
    throw new FirstreplyError(
      `"${path}" in ${account} holds customers' mail, so it cannot be the knowledge folder`,
      'Make a folder that only the team files messages into, and name that.',
    );
  }
}

/** Makes articles of each message that has been filed in the knowledge folder, and drops those of any that has gone. */
export async function refreshArticles(parts: MailboxParts, session: Session): Promise<void> {
  const { database, knowledge, log } = parts;
  const { account, collections, knowledge: path, name } = session.mailbox;
  if (!path) return;
  const folder = await session.openFolder(path);
  checkKnowledgeFolder(parts, session, folder.path);
  const state = stateOf(folder);
  const stored = storedPosition<Position>(database.db, name, 'articles', path);
  const before = await stored.load();
  if (before?.state === state) return;

  const messages = await describeMessages(session, await session.search({ all: true }));
  const filed = new Map(messages.map((message) => [`${fingerprint(session, message)}-${message.size}`, message]));
  const alreadyRead = new Set(before?.read);
  async function* newArticles() {
    for (const [key, message] of filed) {
      const downloaded = alreadyRead.has(key) ? null : await download(session, message);
      if (downloaded) yield* await articlesOf(key, downloaded);
    }
  }

  const source = `imap:${account}/${path}`;
  const { skipped } = await knowledge.putArticles(source, newArticles(), { collection: collections?.[0] ?? null });
  for (const { key, reason } of skipped.filter(({ failed }) => failed)) {
    log.warn(`Left out of ${path}: ${key.split('/')[1] ?? 'a message'}: ${reason}`);
  }
  for (const { id, document } of await knowledge.listDocuments({ source, limit: 2 ** 31 - 1 })) {
    if (!filed.has(document.split('/')[0] ?? '')) await knowledge.removeDocument(id);
  }
  await stored.save({ state, read: [...filed.keys()] });
}

/** One article for what the message says, and more for its attachments. */
async function articlesOf(key: string, { bytes, unreadable }: Download): Promise<(Article | Skipped)[]> {
  if (unreadable) return [{ key, reason: unreadable, failed: true }];
  try {
    const { subject, text, date } = await parseMessage({ format: 'mime', bytes });
    const title = subject.replace(SUBJECT_PREFIXES, '') || 'A note from the team';
    const items: (Article | Skipped)[] = [
      { key, title, url: null, format: 'text', type: 'mail', date, text: text.replace(GREETING_LINE, '') },
    ];
    // The pictures within a message are logos more often than content.
    const files = contentOf(await readMime(bytes)).files.filter(
      (it) => it.isAttachment || !it.type.startsWith('image/'),
    );
    for (const file of files) {
      const read = await readArticles(file.filename ?? '', file.body);
      items.push(...read.map((item) => ({ ...item, key: `${key}/${item.key}` })));
    }
    return items;
  } catch (error) {
    return [{ key, reason: describeError(error), failed: true }];
  }
}
