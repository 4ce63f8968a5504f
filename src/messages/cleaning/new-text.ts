import { FORWARD_PREFIX, REPLY_PREFIX } from '../phrases.js';
import { withoutFooters } from './footers.js';
import { type Purpose, separateHistory } from './history.js';
import { toLines, unquote } from './lines.js';
import { withoutSignature } from './signature.js';

const MAX_NESTING = 4;

/**
 * What the sender newly wrote, and what they forwarded. Each step keeps the words when in doubt: a little history
 * costs some precision, but a lost sentence may be the request.
 */
export function newText(body: string, { subject, hasReferences }: { subject: string; hasReferences: boolean }): string {
  return clean(body, purposeOf(subject, hasReferences), 0) || tidy(body);
}

/** The earlier messages that a reply quotes, as the sender's mail program shows them. */
export function quotedHistory(body: string, { subject, hasReferences }: { subject: string; hasReferences: boolean }) {
  if (purposeOf(subject, hasReferences) !== 'reply') return '';
  const { enclosed } = separateHistory(toLines(body), 'reply');
  return enclosed && !enclosed.isWanted ? tidy(unquote(enclosed.lines)) : '';
}

function clean(body: string, purpose: Purpose, nesting: number): string {
  if (nesting > MAX_NESTING) return tidy(body);
  const { written, enclosed } = separateHistory(toLines(body), purpose);
  const own = tidy(withoutSignature(withoutFooters(tidy(written.map(({ raw }) => raw).join('\n')))));
  // Someone who sends nothing but a quote means the quote.
  if (!enclosed || (own && !enclosed.isWanted)) return own;
  const inner = clean(unquote(enclosed.lines), purposeOf(enclosed.subject, false), nesting + 1);
  return tidy(`${own}\n\n${inner}`);
}

function purposeOf(subject: string, hasReferences: boolean): Purpose {
  if (FORWARD_PREFIX.test(subject)) return 'forward';
  if (hasReferences || REPLY_PREFIX.test(subject)) return 'reply';
  return subject ? 'new' : 'unknown';
}

function tidy(text: string): string {
  return /[^>\s]/.test(text) ? text.replace(/\n{3,}/g, '\n\n').trim() : '';
}
