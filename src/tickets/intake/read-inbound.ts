import { createHash, randomUUID } from 'node:crypto';
import type { Queryable } from '../../db/database.js';
import type { tickets } from '../../db/schema/tickets.js';
import { describeError } from '../../errors.js';
import { cleanText } from '../../files/text.js';
import { MAX_MESSAGE_BYTES } from '../../messages/limits.js';
import type { Message, RawMessage } from '../../messages/message.js';
import { parseMessage } from '../../messages/parse.js';
import { conversationThread, findThread, storableId } from '../threads.js';
import type { Inbound } from './inbound.js';

export type TicketRow = typeof tickets.$inferSelect;

// Enough of an oversized message to show who sent it, and about what.
const HEAD_BYTES = 64 * 1024;
const MAX_REFERENCES = 50;

export type ParsedInbound = Awaited<ReturnType<typeof readInbound>>;

/** Reads an inbound message into the row of a new ticket. One that cannot be read gives a failed ticket. */
export async function readInbound(db: Queryable, inbound: Inbound) {
  const { account, channel, conversation, identity, ownAddresses } = inbound;
  const { format, bytes } = inbound.raw;
  const oversized = bytes.length > MAX_MESSAGE_BYTES;
  const raw = oversized ? bytes.subarray(0, HEAD_BYTES) : bytes;

  const read = await tryToParse(inbound.raw, ownAddresses);
  const error = inbound.unreadable ?? read.error;
  const known = oversized ? (await tryToParse({ format, bytes: raw })).message : read.message;

  const id = randomUUID();
  const ref = cleanText(inbound.ref ?? known?.id ?? id);
  const now = new Date();
  const fields = {
    account,
    externalId: storableId(known?.id ?? ''),
    referenceIds: (known?.references ?? []).slice(-MAX_REFERENCES).map(storableId),
    kind: known?.kind ?? null,
    sender: known?.from?.address ?? null,
    subject: known?.subject ?? '',
    text: known?.text ?? '',
    receivedAt: [inbound.receivedAt, known?.date].find((date) => date && date.getTime() > 0 && date <= now) ?? now,
  };
  const row = {
    ...fields,
    id,
    thread: conversation ? conversationThread(account, conversation) : ((await findThread(db, fields)) ?? id),
    contentHash: identity ? hashOf(identity) : (read.message?.contentHash ?? hashOf(bytes.length > 0 ? bytes : ref)),
    channel,
    ref,
    origin: inbound.origin ?? {},
    collections: inbound.collections?.length ? inbound.collections : null,
    format,
    raw,
    truncated: oversized || inbound.unreadable !== undefined,
    status: error === null ? ('queued' as const) : ('failed' as const),
    error: error && cleanText(error),
  };
  return { row, message: error === null ? read.message : null };
}

/** The message of a stored ticket, as it was read when it arrived. */
export function storedMessage({ format, raw, kind, sender }: TicketRow): Promise<Message> {
  return parseMessage({ format, bytes: raw }, { ownAddresses: kind === 'own' && sender ? [sender] : [] });
}

const hashOf = (content: Buffer | string) => createHash('sha256').update(content).digest('hex');

const tryToParse = (raw: RawMessage, ownAddresses?: string[]) =>
  parseMessage(raw, { ownAddresses }).then(
    (message) => ({ message, error: null }),
    (error) => ({ message: null, error: describeError(error) }),
  );
