import { createHash } from 'node:crypto';
import type { MailboxObject } from 'imapflow';
import type { Triage } from '../../result.js';
import type { Session } from '../connection/session.js';

export const LABEL_ROOT = 'firstreply';
// Dovecot's default limit.
const MAX_KEYWORD_LENGTH = 50;

/** Ignores case and punctuation, so that a folder "How to" stands for the category `how-to`. */
export const plainName = (name: string) =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter(Boolean)
    .join('-');

export const priorityName = (priority: string) => `priority-${priority}`;

/** The labels that a person may correct. */
export const labelNames = ({ category, priority }: Triage) => [
  ...(category ? [plainName(category)] : []),
  priorityName(priority),
];

/** Warnings show as labels on the customer's message: anywhere in a draft, even a header, they could be sent with it. */
const noticesOf = ({ action, requestType, warnings }: Triage) => [
  ...(action === 'needs_human' ? ['needs-human'] : []),
  ...(requestType === 'action' ? ['must-act'] : []),
  ...(warnings.length > 0 ? ['warning'] : []),
];

/** A keyword is ASCII without spaces. Other letters are written the way Thunderbird writes its tags. */
export function keywordFor(name: string): string {
  const keyword = `${LABEL_ROOT}-${encodeURIComponent(plainName(name)).replaceAll('%', '=').toLowerCase()}`;
  if (keyword.length <= MAX_KEYWORD_LENGTH) return keyword;
  return `${keyword.slice(0, MAX_KEYWORD_LENGTH - 7)}-${createHash('sha256').update(keyword).digest('hex').slice(0, 6)}`;
}

/** What the folder, opened for writing, can show. Exchange keeps the standard flags only. */
export function labelSupport(session: Session, folder: MailboxObject): 'gmail' | 'keywords' | 'flags' {
  if (session.isGmail) return 'gmail';
  return !folder.permanentFlags || folder.permanentFlags.has('\\*') ? 'keywords' : 'flags';
}

export const NO_KEYWORDS =
  'keeps no keywords, as is usual for Exchange: mail that is high, urgent or has a warning is flagged. To see categories, set "show: folders".';

/** Shows the triage on a message of the open folder. False when the server refuses. */
export async function label(session: Session, folder: MailboxObject, uid: number, triage: Triage): Promise<boolean> {
  const { priority, warnings } = triage;
  const shown = [...labelNames(triage), ...noticesOf(triage)];
  const add = (flags: string[], useLabels = false) =>
    session.client.messageFlagsAdd([uid], flags, { uid: true, useLabels });

  switch (labelSupport(session, folder)) {
    case 'keywords':
      return add(shown.map(keywordFor));
    case 'flags':
      return priority === 'high' || priority === 'urgent' || warnings.length > 0 ? add(['\\Flagged']) : true;
    case 'gmail': {
      const labels: string[] = [];
      for (const name of shown) labels.push(await folderFor(session, name));
      return add(labels, true);
    }
  }
}

/** Moves a message of the open folder to its category's folder. False when the server refuses. */
export async function file(session: Session, uid: number, category: string): Promise<boolean> {
  const { capabilities } = session.client;
  // With neither, imapflow would also expunge whatever else the team has marked as deleted.
  if (!capabilities.has('MOVE') && !capabilities.has('UIDPLUS')) return false;
  return Boolean(await session.client.messageMove([uid], await folderFor(session, category), { uid: true }));
}

/** Creates it if need be. In Gmail a folder is a label. */
async function folderFor(session: Session, name: string): Promise<string> {
  const leaf = plainName(name);
  const known = session.folders.find(
    (folder) => folder.parent.at(-1)?.toLowerCase() === LABEL_ROOT && plainName(folder.name) === leaf,
  );
  return known?.path ?? session.createFolder([LABEL_ROOT, leaf]);
}
