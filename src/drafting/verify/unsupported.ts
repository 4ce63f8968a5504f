import type { Models } from '../../models/types.js';
import { type Claim, distancesFromSources, goesBeyondSources, reversesSource } from './claims.js';
import { inventedContact } from './contacts.js';
import { inventedNumber } from './numbers.js';
import { withoutPlantedInstructions } from './planted.js';
import { inventedPromise, namesConcession } from './promises.js';
import { checkTranslated } from './translated.js';

export interface DraftToCheck {
  /** Each with the texts of the passages that it cites. */
  sentences: readonly { text: string; sources: readonly string[] }[];
  /** Untrusted. A sentence may repeat its words, but a link, a sum or a promise in it supports nothing. */
  request: string;
  /** The draft is in another language than its sources. */
  translated?: boolean;
}

export interface Unsupported {
  /** Its place in `sentences`. */
  index: number;
  text: string;
  reason: string;
}

const MARKERS = /\[\d\d?(?:, ?\d\d?)*\](?!\()|^[\s#*]*(?:step )?\d{1,2}[.):](?!\d)/gim;
/** What the chat model was shown in place of a secret. */
const MASK = /\[(?:card number|IBAN|password|key|code)\](?!\()/;

/** Invisible and full-width characters would hide a link from a pattern, but not from the reader. */
const visible = (text: string) => text.normalize('NFKC').replace(/\p{Cf}/gu, '');

function invention({ text, sources }: Claim, request: string): string | undefined {
  const mask = MASK.exec(text)?.[0];
  if (mask && !sources.includes(mask)) return `It repeats ${mask}, which stands for hidden text.`;
  const contact = inventedContact(text, sources);
  if (contact) return `The ${contact.kind} ${contact.written} is not in its sources.`;
  const promise = inventedPromise(text, sources);
  if (promise) return `It promises ${promise}, which its sources do not.`;
  const number = inventedNumber(text, sources, request);
  return number && `The number "${number}" is not in its sources.`;
}

async function checkClaims(claims: readonly Claim[], models: Models): Promise<(string | undefined)[]> {
  const embedder = await models.embedder();
  // Words alone still catch most, so a remote embedder that is down does not fail the draft.
  const distances = embedder ? await distancesFromSources(claims, embedder).catch(() => []) : [];
  return claims.map((claim, i) => {
    if (reversesSource(claim.text, claim.sources)) return 'Its sources say the opposite.';
    return goesBeyondSources(claim, distances[i]) ? 'Its sources do not say this.' : undefined;
  });
}

/** The sentences of a written draft that say something their sources do not. */
export async function findUnsupported(draft: DraftToCheck, models: Models): Promise<Unsupported[]> {
  const request = visible(draft.request);
  const claims = draft.sentences.map(({ text, sources }) => ({
    text: visible(text).replace(MARKERS, ' '),
    sources: withoutPlantedInstructions(visible(sources.join('\n\n'))),
    request: namesConcession(text) ? '' : withoutPlantedInstructions(request),
  }));
  const doubts = await (draft.translated ? checkTranslated : checkClaims)(claims, models);
  const reasons = claims.map((claim, i) => invention(claim, request) ?? doubts[i]);
  return draft.sentences.flatMap(({ text }, index) => {
    const reason = reasons[index];
    return reason ? [{ index, text, reason }] : [];
  });
}
