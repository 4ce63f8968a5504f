import { inventedContact } from './contacts.js';
import { claimOfDone } from './done.js';
import { baselessQuantity } from './numbers.js';
import { withoutPlantedInstructions } from './planted.js';
import { inventedPromise } from './promises.js';

/** What a written text may rest on. */
export interface Grounds {
  sources: string;
  /** Untrusted. It tells of the customer's situation, but a link or a promise in it supports nothing. */
  ticket: string;
}

const MARKERS = /\[\d\d?(?:, ?\d\d?)*\](?!\()|^[\s#*]*(?:step )?\d{1,2}[.):](?!\d)/gim;
/** What the chat model was shown in place of a secret. */
const MASK = /\[(?:card number|IBAN|password|key|code)\](?!\()/;

/** Invisible and full-width characters would hide a link from a pattern, but not from the reader. */
const visible = (text: string) => text.normalize('NFKC').replace(/\p{Cf}/gu, '');

export const asClaim = (sentence: string) => visible(sentence).replace(MARKERS, ' ').trim();
export const asEvidence = (texts: readonly string[]) => withoutPlantedInstructions(visible(texts.join('\n\n')));

/** What code alone can find wrong with a sentence. These checks hold even if a ticket has talked the model round. */
export function inventionIn(sentence: string, { sources, ticket }: Grounds): string | undefined {
  const text = asClaim(sentence);
  const mask = MASK.exec(text)?.[0];
  if (mask && !sources.includes(mask)) return `It repeats ${mask}, which stands for hidden text.`;
  const contact = inventedContact(text, sources);
  if (contact) return `The ${contact.kind} ${contact.written} is not in its sources.`;
  const done = claimOfDone(text, sources, ticket);
  if (done) return `It says "${done}", but nothing has been done yet.`;
  const promise = inventedPromise(text, sources, ticket);
  if (promise) return `It promises ${promise}, which its sources do not.`;
  const quantity = baselessQuantity(text, sources, ticket);
  return quantity && `"${quantity}" is not in its sources.`;
}
