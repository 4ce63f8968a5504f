import { cut } from '../files/text.js';

export interface RequestFields {
  subject: string;
  text: string;
}

// What a ticket is about is said near its start; the rest of a pasted log only costs time.
const MAX_CHARACTERS = 6000;
const REPLY_MARKS = /^(?:(?:re|fwd?|aw|wg|sv|tr|rv)\s*:\s*)+/i;

/** The text that stands for a request wherever it is embedded, indexed or compared. */
export function requestText({ subject, text }: RequestFields): string {
  const title = subject.trim().replace(REPLY_MARKS, '');
  const body = text.trim();
  const whole = body.startsWith(title) ? body : `${title}\n${body}`.trim();
  return cut(whole, MAX_CHARACTERS);
}

/** The bare address in lower case, from `Ada <Ada@example.com>` or the like. */
export function addressOf(from: string | null): string | null {
  return (from?.match(/<([^<>]*)>\s*$/)?.[1] ?? from)?.trim().toLowerCase() || null;
}

/** The start of a text on one line, cut between words. */
export function excerptOf(text: string, characters = 120): string {
  const line = text
    .slice(0, characters * 4)
    .replace(/\s+/g, ' ')
    .trim();
  if (line.length <= characters) return line;
  return `${cut(line, characters).replace(/ \S{0,20}$/, '')}…`;
}
