import type { MailboxObject } from 'imapflow';
import { FirstreplyError } from '../../errors.js';
import { type Delivery, type DeliveryOutcome, skipped } from '../../tickets/delivery/deliverer.js';
import { imapDetails } from '../connection/failures.js';
import type { Session } from '../connection/session.js';

/** Null when the server has none yet, and it can be created. */
export function findDrafts(session: Session): string | null {
  const path = session.specialFolder('drafts');
  if (path || !session.isGmail) return path ?? null;
  throw new FirstreplyError(
    `${session.mailbox.account} does not show its Drafts over IMAP`,
    'In the Labels tab of the Gmail settings, tick "Show in IMAP" for Drafts.',
  );
}

/**
 * Puts a draft in Drafts at most once, however often it is called.
 *
 * APPEND cannot be repeated safely, and the draft's absence proves nothing, since someone may have sent or deleted
 * it. So the folder's next UID is saved first, and after a crash the UIDs given out since then tell what happened.
 */
export async function appendOnce(session: Session, delivery: Delivery, draft: Buffer): Promise<DeliveryOutcome> {
  const path = findDrafts(session) ?? (await session.createFolder(['Drafts']));
  const folder = await session.openFolder(path);

  const earlier = await earlierAttempt(session, folder, delivery);
  if (earlier === 'unknown') {
    return skipped('An interrupted attempt may have left a draft that was since sent or deleted');
  }
  if (earlier === 'none') {
    if (await colleagueIsWriting(session, delivery.message?.id)) return skipped('A colleague has begun a reply');
    await delivery.save({ nextUid: folder.uidNext, uidValidity: String(folder.uidValidity) });
    try {
      if (!(await session.client.append(path, draft, ['\\Draft', '\\Seen']))) throw new Error('Connection lost');
    } catch (error) {
      if (imapDetails(error).responseStatus) await delivery.save({ nextUid: 0 });
      throw error;
    }
  }
  await delivery.save({ drafted: true });
  return { status: 'done' };
}

async function earlierAttempt(session: Session, folder: MailboxObject, { progress, result }: Delivery) {
  const nextUid = Number(progress.nextUid ?? 0);
  if (!nextUid) return 'none';
  const ours = await session.search({
    or: [{ header: { 'message-id': result.id } }, { header: { 'x-firstreply-ticket': result.id } }],
  });
  if (ours.length > 0) return 'appended';
  if (progress.uidValidity !== String(folder.uidValidity)) return 'unknown';
  if (folder.uidNext <= nextUid) return 'none';

  // Read rather than searched: Gmail and Exchange search an index, which lags and knows few headers.
  const since = await session.client.fetchAll(`${nextUid}:${folder.uidNext - 1}`, { envelope: true }, { uid: true });
  const drafts = since.filter(({ envelope }) => envelope);
  if (drafts.some(({ envelope }) => envelope?.messageId?.includes(result.id))) return 'appended';
  return drafts.length === folder.uidNext - nextUid ? 'none' : 'unknown';
}

async function colleagueIsWriting(session: Session, messageId?: string | null): Promise<boolean> {
  if (!messageId) return false;
  const query = { header: { 'in-reply-to': messageId }, not: { header: { 'x-firstreply-ticket': true } } };
  const uids = await session.client.search({ ...query, deleted: false }, { uid: true });
  return Boolean(uids && uids.length > 0);
}
