import { cleanText, decodeText } from '../files/text.js';
import { newText } from './cleaning/new-text.js';
import { htmlBodyToText } from './html.js';
import { withinTextLimit } from './limits.js';
import type { Message, MessageFields, RawMessage } from './message.js';
import { leavesOf, readMime } from './mime.js';

const HAS_LINK = /<a\s[^<>]{0,1000}href/i;

/**
 * What a reply newly says, with the address of each link, since that tells which article answered. A plain-text twin
 * often has only the links' words, so HTML with links is read in its place.
 */
export async function replyText(raw: RawMessage, { subject, references, text }: Message): Promise<string> {
  const html = await htmlOf(raw);
  if (!HAS_LINK.test(html)) return text;
  const body = withinTextLimit(cleanText(htmlBodyToText(html, { everyLink: true })));
  return newText(body, { subject, hasReferences: references.length > 0 }) || text;
}

async function htmlOf({ format, bytes }: RawMessage): Promise<string> {
  if (format === 'json') return (JSON.parse(bytes.toString()) as MessageFields).html ?? '';
  const parts = leavesOf(await readMime(bytes));
  return parts
    .filter(({ type, isAttachment, filename }) => type === 'text/html' && !isAttachment && !filename)
    .map(({ body, charset }) => decodeText(body, { declared: charset }))
    .join('\n');
}
