import type { ReplySettings } from '../../config/reply.js';
import { bodyOf, POSTSCRIPT } from '../../knowledge/replies/frame.js';
import { type Placeholder, placeholdersIn, replacePlaceholders } from '../../knowledge/replies/placeholders.js';
import { type Addressee, greetingFor } from '../letter/frame.js';
import type { Phrases } from '../letter/phrases.js';

export interface Recipient {
  to: Addressee;
  phrases: Phrases;
  reply: ReplySettings;
}

/** A saved reply for one customer. Where it has no greeting or sign-off of its own, these are the team's. */
export interface Filled {
  greeting: string;
  body: string;
  signOff: string;
  /** The placeholders that still stand in each part, as they are written. */
  unfilled: Record<'greeting' | 'body' | 'signOff', string[]>;
}

// Marks where a name would have stood, until the comma beside it has gone too.
const GAP = '\ue000';
const NAMES = new Set(['name', 'firstName', 'lastName', 'fullName']);
// "Hello," stands without a name, and "Dear," does not.
const NEEDS_A_NAME =
  /^(?:dear|liebe|sehr|ch[eè]r|estimad|prezad|gentile|beste|geachte|\P{L}*$)|\b(?:mrs?|ms|herr|frau)\b/iu;

export function fillReply(text: string, recipient: Recipient): Filled {
  const { start, end } = bodyOf(text);
  const greeting = fillGreeting(text.slice(0, start).trim(), recipient);
  const body = fill(text.slice(start, end), recipient.to);
  const [own = '', ...below] = text.slice(end).split(POSTSCRIPT);
  const signOff = signOffFor(own.trim(), recipient);
  const postscript = fill(below.join(''), recipient.to);
  // A sign-off is left as it is, since a name there is the sender's.
  const inSignOff = text.includes(signOff) ? placeholdersIn(signOff).map(({ written }) => written) : [];
  return {
    // The space after it is the reply's own, which keeps "Hi Ada, thanks for writing" on one line.
    greeting: greeting.text + (/\s*$/.exec(text.slice(0, start))?.[0] || '\n\n'),
    body: body.text,
    signOff: signOff + postscript.text,
    unfilled: { greeting: greeting.unfilled, body: body.unfilled, signOff: [...inSignOff, ...postscript.unfilled] },
  };
}

function fillGreeting(own: string, { to, phrases, reply }: Recipient) {
  const filled = fill(own, to, { isGreeting: true });
  const isBroken = !own || (filled.lacksName && NEEDS_A_NAME.test(filled.text));
  return isBroken ? { text: greetingFor(reply.greeting ?? phrases.greeting, to.firstName), unfilled: [] } : filled;
}

/** We do not know who will send it, so a sign-off that names the agent gives way to the one that the team has set. */
function signOffFor(own: string, { phrases, reply }: Recipient): string {
  const usual = (reply.signOff ?? phrases.signOff).trim();
  if (!own || (reply.signOff !== undefined && placeholdersIn(own).length > 0)) return usual;
  // A helpdesk puts the agent's signature below a bare "Best regards,".
  return own.endsWith(',') ? `${own}\n${usual.replace(/^.*\n/, '')}`.trim() : own;
}

function fill(text: string, to: Addressee, { isGreeting = false } = {}) {
  const unfilled: string[] = [];
  const filled = replacePlaceholders(text, (placeholder) => {
    const { field, fallback, written } = placeholder;
    const addresses = NAMES.has(field) && (isGreeting || isVocative(text, placeholder));
    // "My name is [name]" is not the customer's.
    const value = field === 'name' && !addresses ? null : knownValue(field, to);
    if (value) return value;
    if (fallback && NAMES.has(field)) return fallback;
    if (addresses) return GAP;
    unfilled.push(written);
    return written;
  });
  const closed = filled
    .replace(new RegExp(`(?<=^|[.!?] )${GAP}, (.)`, 'gmu'), (_, letter: string) => letter.toUpperCase())
    .replace(new RegExp(`,? *${GAP}`, 'gu'), '');
  return { text: closed, unfilled, lacksName: filled.includes(GAP) };
}

function knownValue(field: Placeholder['field'], { firstName, lastName, address }: Addressee): string | null {
  const fullName = firstName && [firstName, lastName].filter(Boolean).join(' ');
  return { name: firstName, firstName, lastName, fullName, email: address, agent: null, other: null }[field];
}

/** The name only addresses the reader, as in "Thanks, Ada!", so the sentence stands without it. */
const isVocative = (text: string, { start, end }: Placeholder) =>
  /(?:^|\n|[,.!?] |\bthank(?:s| you) )$/i.test(text.slice(0, start)) && /^(?:[,.!?]|$)/.test(text.slice(end));
