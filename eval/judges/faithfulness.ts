import { faultsOfMeaning, plainFaults } from '../../src/drafting/verify/fact-check.js';
import { asClaim, asEvidence } from '../../src/drafting/verify/inventions.js';
import { inventedNumber } from '../../src/drafting/verify/numbers.js';
import { namesConcession } from '../../src/drafting/verify/promises.js';
import type { Models } from '../../src/models/types.js';
import { distancesFromSources, goesBeyondSources, reversesSource } from './word-support.js';

export interface AnswerToCheck {
  sentences: readonly string[];
  passages: readonly string[];
  request: string;
}

export interface Unsupported {
  text: string;
  reason: string;
}

/** Puts another system's answer through the verifier. With no chat model, its meaning is judged by its words. */
export async function findUnsupported(answer: AnswerToCheck, models: Pick<Models, 'chat' | 'embedder'>) {
  const reply = {
    paragraphs: answer.sentences.map((text) => ({ text, source: null })),
    sources: answer.passages.map((text, at) => ({ id: at + 1, text })),
    ticket: { messages: [answer.request] },
  };
  const chat = await models.chat();
  const faults = [
    ...plainFaults(reply),
    ...(await (chat ? faultsOfMeaning(chat, reply) : faultsOfWords(answer, models))),
  ];
  return answer.sentences.flatMap((text, at): Unsupported[] => {
    const reason = faults.find(({ paragraph }) => paragraph === at)?.reason;
    return reason ? [{ text, reason }] : [];
  });
}

async function faultsOfWords({ sentences, passages, request }: AnswerToCheck, models: Pick<Models, 'embedder'>) {
  const [sources, ticket] = [asEvidence(passages), asEvidence([request])];
  const claims = sentences.map((text) => ({
    text: asClaim(text),
    sources,
    request: namesConcession(text) ? '' : ticket,
  }));
  const embedder = await models.embedder();
  // Words alone still catch most, so a remote embedder that is down does not fail the evaluation.
  const distances = embedder ? await distancesFromSources(claims, embedder).catch(() => []) : [];
  return claims.flatMap((claim, paragraph) => {
    const number = inventedNumber(claim.text, sources, ticket);
    if (number) return { paragraph, reason: `The number "${number}" is not in its sources.` };
    if (reversesSource(claim.text, sources)) return { paragraph, reason: 'Its sources say the opposite.' };
    return goesBeyondSources(claim, distances[paragraph]) ? { paragraph, reason: 'Its sources do not say this.' } : [];
  });
}
