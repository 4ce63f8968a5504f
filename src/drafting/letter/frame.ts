import type { Tone } from '../../classify/understand/understanding.js';
import type { ReplySettings } from '../../config/reply.js';
import type { Message } from '../../messages/message.js';
import type { Phrases } from './phrases.js';

/** Whom a letter is to, and the tone in which they wrote. */
export interface Addressee {
  firstName: string | null;
  lastName: string | null;
  address: string | null;
  tone: Tone;
}

const NOT_A_PERSON =
  /\b(?:admin|accounts?|billing|contact|customer|dept|gmbh|help|inc|info|it|llc|ltd|mail|no-?reply|office|sales|service|support|team|the|user|webmaster)\b|[\d@:/]/i;

export function addresseeOf({ from, replyTo }: Pick<Message, 'from' | 'replyTo'>, tone: Tone): Addressee {
  // When replies go to another address, the sender is a form or a relay, and its name is not the customer's.
  const person = replyTo && (replyTo.name || replyTo.address !== from?.address) ? replyTo : from;
  const name = (person?.name ?? '').replace(/ (?:via|from|at|[|(-]).*/, '').trim();
  const firstName = firstNameOf(name);
  return { firstName, lastName: firstName && lastNameOf(name), address: person?.address ?? null, tone };
}

/** The paragraphs between the team's greeting and its sign-off. Empty ones are left out. */
export function framed(
  paragraphs: string[],
  { to, phrases, reply }: { to: Addressee; phrases: Phrases; reply: ReplySettings },
): string {
  const greeting = greetingFor(reply.greeting ?? phrases.greeting, to.firstName);
  return [greeting, ...paragraphs, (reply.signOff ?? phrases.signOff).trim()].filter(Boolean).join('\n\n');
}

export function greetingFor(template: string, name: string | null): string {
  return (name ? template.replaceAll('{name}', name) : template.replace(/ ?\{name\}/g, '')).trim();
}

function firstNameOf(name: string): string | null {
  if (NOT_A_PERSON.test(name)) return null;
  // Directories write "Lovelace, Ada".
  const given = /^[^\s,]+, ?(\S.*)/.exec(name)?.[1] ?? name;
  const first = /^(?!(?:mrs?|ms|dr|prof|herr|frau)\b)\p{L}[\p{L}\p{M}'’-]{1,24}(?= |$)/iu.exec(given)?.[0];
  if (!first) return null;
  const isOneCase = first === first.toLowerCase() || (first.length > 2 && first === first.toUpperCase());
  return isOneCase ? first.toLowerCase().replace(/^./u, (letter) => letter.toUpperCase()) : first;
}

/** A display name is the customer's to choose, so only what is plainly a name gets into a draft. */
function lastNameOf(name: string): string | null {
  const last = /^([^\s,]+),/.exec(name)?.[1] ?? name.replace(/^\S+ ?(?:\p{Lu}\.? )?/u, '');
  return /^(?:\p{Ll}{2,3} ){0,2}\p{Lu}[\p{L}\p{M}'’-]{1,24}(?: \p{Lu}[\p{L}\p{M}'’-]{1,24})?$/u.test(last)
    ? last
    : null;
}
