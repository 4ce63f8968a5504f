/** What the person who sends a written reply is told about it. */

import { cut } from '../../files/text.js';
import { answeredBy } from '../letter/reasons.js';
import { irreversibleWarning, isIrreversible } from '../passages/cautions.js';
import { passagesOf } from '../passages/passages.js';
import { type Fault, groundsOf } from '../verify/fact-check.js';
import { inventionIn } from '../verify/inventions.js';
import { withoutPlantedInstructions } from '../verify/planted.js';
import { customerWords } from './briefing.js';
import { toCheck } from './review.js';
import { citedSources, isDeclined, type WrittenReply } from './writer.js';

// Nothing is fitted to these. A capable model's choices were right eight times in ten, which they spread around.
const CONFIDENCE = { sure: 0.9, likely: 0.7, unsure: 0.4, unstated: 0.8 };
const MOST_FOLLOW_UPS = 3;

export const confidenceIn = (reply: WrittenReply) =>
  isDeclined(reply) ? 0 : CONFIDENCE[reply.answer.certainty ?? 'unstated'];

/** A ticket could try to reach the agent through the model's notes, so they pass the same checks as a reply. */
function safeNotes(reply: WrittenReply, notes: readonly string[]): string[] {
  const grounds = groundsOf({ ...toCheck(reply, ''), sources: reply.shown.sources });
  return notes.map((note) => cut(note.replace(/\s+/g, ' '), 300)).filter((it) => it && !inventionIn(it, grounds));
}

export const assessmentOf = (reply: WrittenReply) =>
  safeNotes(reply, [reply.answer.assessment ?? '']).map((note) => `The chat model: ${note}`);

export function whyDrafted(reply: WrittenReply): string {
  const titles = citedSources(reply).map(({ segment }) => segment.best.chunk.title);
  const { complete, followUp = [] } = reply.answer;
  return answeredBy(titles, { isPartial: complete === false || followUp.length > 0 });
}

export function warningsFor(reply: WrittenReply, removed: readonly Fault[]): string[] {
  const followUps = safeNotes(reply, reply.answer.followUp ?? []).slice(0, MOST_FOLLOW_UPS);
  const isPlanted = customerWords(reply.shown.briefing).some(
    (text) => withoutPlantedInstructions(text).replace(/\s/g, '') !== text.replace(/\s/g, ''),
  );
  const final = citedSources(reply).filter(({ segment }) =>
    passagesOf(segment).some((it, _, all) => isIrreversible(it, all)),
  );
  return [
    ...final.map(({ segment }) => irreversibleWarning(segment.best.chunk.title)),
    ...followUps.map((task) => `For you to follow up: ${task}`),
    ...(removed.length > 0
      ? ['Part of the reply failed its check and was removed. See that the rest reads well.']
      : []),
    ...(isPlanted ? ['The message tries to give orders to an AI model.'] : []),
  ];
}
