import { createHash } from 'node:crypto';
import { describeError, FirstreplyError } from '../errors.js';
import { parseJson } from '../files/json-lines.js';
import { cleanText, cut } from '../files/text.js';
import { readAttachments } from './attachments.js';
import { contentOf, textOfHtml } from './body.js';
import { newText, quotedHistory } from './cleaning/new-text.js';
import { checkFields } from './fields.js';
import { MailHeaders, oneLine, parseAddresses } from './headers.js';
import { kindOf } from './kinds/kind.js';
import { MAX_MESSAGE_BYTES, messageTooLarge, withinTextLimit } from './limits.js';
import type { Message, MessageFields, RawMessage } from './message.js';
import { leavesOf, type Part, readMime } from './mime.js';

const MAX_SUBJECT_CHARACTERS = 2000;
const OPENING_CHARACTERS = 3000;
const HISTORY_CHARACTERS = 20_000;
const MAX_NOTE_CHARACTERS = 300;

interface Decoded extends Omit<Message, 'text' | 'kind' | 'kindReason' | 'attachments'> {
  body: string;
  headers: MailHeaders;
  types: string[];
  files: Part[];
}

/** Decodes and cleans a message. Throws only when it is over the size limit or cannot be read at all. */
export async function parseMessage(raw: RawMessage, options: { ownAddresses?: string[] } = {}): Promise<Message> {
  if (raw.bytes.length > MAX_MESSAGE_BYTES) throw messageTooLarge();
  if (raw.bytes.length === 0) throw new FirstreplyError('The message is empty', 'Check how it was saved.');
  const decoded = raw.format === 'json' ? decodeFields(readFields(raw.bytes)) : await decodeMime(raw.bytes);
  const { body, headers, types, files, ...message } = decoded;
  const subject = cleanText(message.subject.slice(0, MAX_SUBJECT_CHARACTERS));
  const opening = body.trimStart().slice(0, OPENING_CHARACTERS);
  const kind = kindOf({ ...message, headers, types, subject, opening }, options.ownAddresses ?? []);

  const isRequest = kind.kind === 'request';
  const attachments = await readAttachments(files, { withText: isRequest });
  const context = { subject, hasReferences: message.references.length > 0 };
  const written = newText(body, context);
  const quoted = isRequest ? cleanText(quotedHistory(cut(body, HISTORY_CHARACTERS), context)) : '';
  // Under a short note, a message that was forwarded as an attachment is the request.
  const forwarded = attachments.filter(({ isMessage }) => isMessage && written.length < MAX_NOTE_CHARACTERS);
  return {
    ...message,
    subject,
    text: cleanText([written, ...forwarded.map(({ text }) => text)].filter(Boolean).join('\n\n')),
    ...(quoted && { quoted }),
    attachments: attachments.map((file) => ({ name: file.name, text: forwarded.includes(file) ? null : file.text })),
    ...kind,
  };
}

async function decodeMime(bytes: Buffer): Promise<Decoded> {
  const mime = await readMime(bytes);
  const { headers } = mime;
  const { text, files } = contentOf(mime);
  const leaves = leavesOf(mime);
  const id = headers.ids('message-id')[0] ?? null;
  const references = new Set([...headers.ids('references'), ...headers.ids('in-reply-to')]);
  return {
    id,
    references: [...references].filter((reference) => reference !== id),
    // A Google Group puts its own address in From when the sender's domain forbids relaying.
    from: headers.addresses('x-original-from')[0] ?? headers.addresses('from')[0] ?? null,
    replyTo: headers.addresses('reply-to')[0] ?? null,
    to: headers.addresses('to'),
    date: headers.date(),
    subject: headers.text('subject'),
    contentHash: hashOf([
      ...['from', 'reply-to', 'date', 'subject'].map((name) => headers.text(name)),
      ...leaves.map(comparableBody),
    ]),
    body: text,
    headers,
    types: [mime, ...leaves].map(({ type }) => type),
    files,
  };
}

function decodeFields({ id, subject = '', text = '', html = '', from = '' }: MessageFields): Decoded {
  return {
    id: id || null,
    references: [],
    from: parseAddresses(from.slice(0, 1000))[0] ?? null,
    replyTo: null,
    to: [],
    date: null,
    subject: oneLine(subject),
    contentHash: hashOf([from, subject, text, html]),
    body: text.trim() ? withinTextLimit(text) : textOfHtml(html),
    headers: new MailHeaders(Buffer.alloc(0)),
    types: [],
    files: [],
  };
}

function readFields(bytes: Buffer): MessageFields {
  const unreadable = (problem: string) =>
    new FirstreplyError(`The message cannot be read: ${problem}`, 'Send {"subject": "…", "text": "…"}.');
  let value: unknown;
  try {
    value = parseJson(bytes.toString());
  } catch (error) {
    throw unreadable(describeError(error));
  }
  const checked = checkFields(value);
  if ('problem' in checked) throw unreadable(checked.problem);
  return checked.fields;
}

/** Servers and mbox files change line ends and the blank lines at the end. */
function comparableBody({ type, body }: Part): string | Buffer {
  return /^(?:text|message|multipart)\//.test(type) ? body.toString('latin1').replaceAll('\r', '').trimEnd() : body;
}

function hashOf(pieces: (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(`${piece.length}:`).update(piece);
  return hash.digest('hex');
}
