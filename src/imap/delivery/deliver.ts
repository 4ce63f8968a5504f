import type { FetchMessageObject } from 'imapflow';
import type { ReplySettings } from '../../config/reply.js';
import type { Queryable } from '../../db/database.js';
import type { Triage } from '../../result.js';
import { type Delivery, type DeliveryOutcome, skipped } from '../../tickets/delivery/deliverer.js';
import type { Session } from '../connection/session.js';
import { describeMessages, fingerprint } from '../folders/download.js';
import { file, keywordFor, label, labelNames, labelSupport, NO_KEYWORDS } from '../folders/labels.js';
import { rememberShown } from '../team/corrections.js';
import { hasSentReply } from '../team/sent-replies.js';
import { composeDraft } from './compose.js';
import { appendOnce } from './drafts-folder.js';

interface DeliveryContext {
  db: Queryable;
  session: Session;
  reply: ReplySettings;
  warn(message: string): void;
}

/** Leaves a ticket's draft, then shows its category on the message. */
export async function deliver(context: DeliveryContext, delivery: Delivery, triage: Triage): Promise<DeliveryOutcome> {
  const text = triage.draft?.text ?? (context.reply.draftHoldingReplies ? triage.holdingReply : null);
  const outcome: DeliveryOutcome =
    text && !delivery.progress.drafted ? await leaveDraft(context, delivery, text) : { status: 'done' };
  await showTriage(context, delivery, triage);
  return outcome;
}

async function leaveDraft({ session }: DeliveryContext, delivery: Delivery, text: string): Promise<DeliveryOutcome> {
  const { message, result } = delivery;
  if (!message) return skipped('The message could not be read');
  const { original } = await findOriginal(session, delivery, 'read');
  const isReplied = original?.flags?.has('\\Answered') || (message.id && (await hasSentReply(session, message.id)));
  const { overtaken, answered } = await delivery.threadSince();
  if (overtaken) return skipped('The customer has written again');
  if (answered || isReplied) return skipped('A colleague has already replied');
  return appendOnce(session, delivery, await composeDraft(session.mailbox, result.id, message, text));
}

async function showTriage({ db, session, warn }: DeliveryContext, delivery: Delivery, triage: Triage): Promise<void> {
  const { name, show } = session.mailbox;
  const { folder, original } = await findOriginal(session, delivery, show === 'nothing' ? 'read' : 'write');
  const { category, priority } = triage;
  const support = show === 'nothing' ? null : labelSupport(session, folder);
  await rememberShown(db, {
    ticketId: delivery.result.id,
    fingerprint: String(delivery.origin.fingerprint),
    category,
    priority,
    keywords: support === 'keywords' ? labelNames(triage).map(keywordFor) : [],
    pendingLabels: support === 'gmail' ? labelNames(triage) : [],
  });
  // With no original, someone has already filed or deleted it.
  if (!support || !original) return;

  if (support === 'flags' && show === 'labels') warn(`${name} ${NO_KEYWORDS}`);
  if (!(await label(session, folder, original.uid, triage))) {
    warn(`${name} refused to label a message. Check that this user may change it, or set "show: nothing".`);
  }
  if (show === 'folders' && category && !(await file(session, original.uid, category))) {
    warn(`${name} refused to move a message. Check that this user may change it, or set "show: labels".`);
  }
}

/** Opens the watched folder. A UID from before a renumbering would be another customer's message. */
async function findOriginal(session: Session, { origin, message }: Delivery, access: 'read' | 'write') {
  const folder = await session.openFolder(session.mailbox.folder, access);
  const isOriginal = (candidate: FetchMessageObject) => fingerprint(session, candidate) === origin.fingerprint;
  let uids = [Number(origin.uid)];
  if (origin.uidValidity !== String(folder.uidValidity)) {
    const query = message?.id && { header: { 'message-id': message.id } };
    uids = (query && (await session.client.search(query, { uid: true }))) || [];
  }
  return { folder, original: (await describeMessages(session, uids)).find(isOriginal) };
}
