import type { Span } from '../structure/block.js';

/** What a placeholder stands for. A bare `name` may be anyone's: where it stands must tell. */
export type Field = 'firstName' | 'lastName' | 'fullName' | 'email' | 'name' | 'agent' | 'other';

export interface Placeholder extends Span {
  written: string;
  field: Field;
  /** What its author wants when the value is unknown. */
  fallback: string | undefined;
}

const SYNTAXES = [
  // Zendesk, Freshdesk, Intercom, Chatwoot, Gorgias, Front and Salesforce.
  /\{\{\{?[^{}\n]{1,200}\}\}\}?/u,
  // Help Scout, and Liquid's conditions.
  /\{%[^{}\n]{1,200}%\}/u,
  // Zammad, Zoho Desk, osTicket and Salesforce's older merge fields.
  /(?:[#$%]\{|\{!)[^{}\n]{1,200}\}/u,
  // Mail merges.
  /\*\|[\w:]{1,40}\|\*|(?<![\w%/=])%[a-z][a-z_.]{2,40}%(?![\w\\])/u,
  // What people type. Brackets also name a button, a key or a folder.
  /(?<!\b(?:click|press|tap|select|choose|hit)(?: on)?(?: the)? |[>+→] ?|[\w/])\[{1,2}\p{L}[\p{L}\p{N} _.,'’/#-]{1,60}\]{1,2}(?![(/]| ?[>+→]| (?:button|key|tab|menu))/u,
  /\{\p{L}[\p{L} _.]{1,40}\}|<{1,2}\p{L}[\p{L} _'’-]{2,40}>{1,2}|\bx{3,}\b|(?<=[^\n_])_{3,20}(?!_)/u,
];
const PLACEHOLDER = new RegExp(SYNTAXES.map(({ source }) => source).join('|'), 'giu');
const FALLBACK = /(?:(?:fallback|default) ?[:=]|\|\|?(?= ?["'“‘]))\s*["'“‘]?([^"'”’|%}]*)/i;

const CUSTOMER = /\b(?:requester|customer|contacts?|client|recipient|kunden?)\b/g;
const AGENT = /\b(?:agent|assignee|user|sender|author|admin|staff|owner|rep|my|your|signature)\b/;
const FILLER = /\b(?:ticket|cases?|conversation|otrs|insert|here|s)\b/g;
const FIELDS: [Field, RegExp][] = [
  ['firstName', /^(?:f|first|given)name$|^(?:namefirst|vorname|prénom|voornaam)$/],
  ['lastName', /^(?:l|last|family|sur)name$|^(?:namelast|nachname|achternaam)$/],
  ['fullName', /^(?:full|real)name$|^namefull$/],
  ['name', /^(?:name|nom|nombre|nome|naam)$/],
];

export function placeholdersIn(text: string): Placeholder[] {
  return Array.from(text.matchAll(PLACEHOLDER), ({ 0: written, index: start }) => ({
    written,
    start,
    end: start + written.length,
    field: fieldOf(written),
    fallback: FALLBACK.exec(written)?.[1]?.trim(),
  }));
}

export function replacePlaceholders(text: string, replacement: (placeholder: Placeholder) => string): string {
  const found = placeholdersIn(text);
  const pieces = found.map((it, at) => text.slice(found[at - 1]?.end ?? 0, it.start) + replacement(it));
  return pieces.join('') + text.slice(found.at(-1)?.end ?? 0);
}

/** `{{ticket.requester.first_name | capitalize}}` and `[Customer's first name]` come down to the same words. */
function fieldOf(written: string): Field {
  const path = written.replace(/^[^\p{L}]+/u, '').replace(/[|,].*/, '');
  const words = path
    .replace(/(?<=\p{Ll})(?=\p{Lu})|[^\p{L}]+/gu, ' ')
    .toLowerCase()
    .replace(FILLER, '');
  const rest = words.replace(CUSTOMER, '');
  if (AGENT.test(rest) && /name|signature|^ *agent *$/.test(rest)) return 'agent';

  const isCustomers = rest !== words;
  const property = rest.replaceAll(' ', '');
  const field = FIELDS.find(([, names]) => names.test(property))?.[0] ?? 'other';
  if (!isCustomers) return field;
  // To a helpdesk `requester.name` is the whole name. Someone who types "[customer name]" means the first.
  if (field === 'name' || property === '') return path.includes('.') ? 'fullName' : 'firstName';
  return /^email(?:address)?$/.test(property) ? 'email' : field;
}
