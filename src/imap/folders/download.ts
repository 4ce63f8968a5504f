import { createHash } from 'node:crypto';
import type { FetchMessageObject, FetchQueryObject } from 'imapflow';
import { MAX_MESSAGE_BYTES } from '../../messages/limits.js';
import { imapDetails, isTemporary } from '../connection/failures.js';
import type { Session } from '../connection/session.js';

export interface Download {
  bytes: Buffer;
  /** Why `bytes` is not the whole message. */
  unreadable?: string;
}

// Servers limit the length of a command, some to 8,000 bytes.
const UIDS_PER_COMMAND = 500;

/** The server will not give a message, now or later. Exchange lists items that it cannot turn into mail. */
const isRefusal = (error: unknown) => imapDetails(error).responseStatus === 'NO' && !isTemporary(error);

/**
 * What the server knows of these messages of the open folder, without those marked as deleted. One that it does
 * not describe comes with its UID alone, so that it neither holds up the rest nor is passed over in silence.
 */
export async function describeMessages(session: Session, uids: number[], more: FetchQueryObject = {}) {
  const query = { envelope: true, flags: true, size: true, internalDate: true, ...more };
  const described = new Map<number, FetchMessageObject>();
  async function describe(some: number[]): Promise<void> {
    try {
      // Another client's change to any message's flags arrives as one more row, with no envelope.
      for (const row of await session.client.fetchAll(some, query, { uid: true })) {
        if (row.envelope) described.set(row.uid, row);
      }
    } catch (error) {
      if (!isRefusal(error)) throw error;
      if (some.length > 1) for (const uid of some) await describe([uid]);
    }
  }
  for (let start = 0; start < uids.length; start += UIDS_PER_COMMAND) {
    await describe(uids.slice(start, start + UIDS_PER_COMMAND));
  }
  const messages = uids.map((uid): FetchMessageObject => described.get(uid) ?? { uid, seq: 0 });
  return messages.filter(({ flags }) => !flags?.has('\\Deleted'));
}

/** Leaves the message unread. Null when it has gone meanwhile. */
export async function download(session: Session, { uid, size = 0 }: FetchMessageObject): Promise<Download | null> {
  let refusal = 'it is empty';
  async function fetch(part: 'source' | 'headers'): Promise<Buffer | null> {
    try {
      const fetched = await session.client.fetchOne(uid, { [part]: true }, { uid: true });
      const bytes = fetched ? fetched[part] : undefined;
      return bytes?.length ? bytes : null;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusal = imapDetails(error).responseText ?? 'no reason given';
      return null;
    }
  }
  const setAside = async (problem: string) => ({
    // Enough to find it by, and to tell it from another.
    bytes: (await fetch('headers')) ?? Buffer.from(`Subject: The message with UID ${uid}\r\n\r\n`),
    unreadable: `${problem}. Read it in ${session.mailbox.name}.`,
  });

  if (size > MAX_MESSAGE_BYTES) return setAside('The message is larger than 50 MB');
  const bytes = await fetch('source');
  if (bytes) return { bytes };
  const isGone = (await session.search({ uid })).length === 0;
  return isGone ? null : setAside(`The server did not give the message (${refusal})`);
}

/** The same for a message in whichever folder of the account it is, and under whichever UID. */
export function fingerprint({ mailbox }: Session, { envelope = {} }: FetchMessageObject): string {
  const parts = [mailbox.account, envelope.messageId, envelope.from?.[0]?.address, envelope.subject, envelope.date];
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 24);
}
