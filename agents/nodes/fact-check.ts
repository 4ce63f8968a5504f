import { addresseeOf, framed } from '../../src/drafting/letter/frame.js';
import { phrasesFor } from '../../src/drafting/letter/phrases.js';
import { NO_ARTICLES, nearestIsInternal } from '../../src/drafting/letter/reasons.js';
import { bodyOf } from '../../src/drafting/written/body.js';
import { assessmentOf, confidenceIn, warningsFor, whyDrafted } from '../../src/drafting/written/notes.js';
import { type Review, review } from '../../src/drafting/written/review.js';
import { citedSources, isDeclined, type WrittenReply } from '../../src/drafting/written/writer.js';
import { describeError } from '../../src/errors.js';
import { countedChat } from '../../src/models/chat/counted-chat.js';
import { whyRecalibrated } from '../../src/tickets/calibration/recalibration.js';
import type { AgentParts, Node, State } from '../state.js';

/** Lets the chat model's reply go on only if it says no more than its sources and the ticket bear out. */
export const factCheck: Node = async (state, parts) => {
  const { written, language } = state;
  const model = await parts.models.chat();
  if (!written || !model) return { writing: 'given up' };
  const { chat, tokens } = countedChat(model);
  const { instructions } = parts.settings.reply;

  const sureness = await surenessOf(written, parts);
  if (sureness.isTooLow) return unsure(written, sureness);

  let last: Review | undefined;
  try {
    last = await review(chat, written, instructions);
    if (last.outcome === 'to rewrite')
      last = await review(chat, await parts.writer.rewrite(chat, written, last.faults, language), instructions);
    return { ...(await concluded(last, written, state, parts)), tokens };
  } catch (error) {
    const failure = (consequence: string) => [
      `The chat model's reply was not checked, so ${consequence}: ${describeError(error)}`,
    ];
    if (!last && !isDeclined(written))
      return { writing: 'given up', degraded: failure('the articles are quoted'), tokens };
    // Once a claim is in doubt, a quotation could say the very opposite of what is true for this customer.
    return { ...withheld(written, state), degraded: failure('it is withheld'), tokens };
  }
};

/** How sure the model says it is, corrected by how its earlier drafts fared. */
async function surenessOf(reply: WrittenReply, { settings, recalibrationFor }: AgentParts) {
  const isSaved = citedSources(reply).some(({ segment }) => segment.best.chunk.saved);
  const builtInConfidence = confidenceIn(reply);
  const confidence = (await recalibrationFor(isSaved ? 'saved' : 'generated'))(builtInConfidence);
  const isTooLow = !isDeclined(reply) && confidence < settings.minConfidence;
  return { builtInConfidence, confidence, isTooLow, notes: whyRecalibrated(builtInConfidence, confidence) };
}

const unsure = (reply: WrittenReply, { confidence, notes }: { confidence: number; notes: string[] }) =>
  handedOver(
    reply,
    ['The chat model was not sure that the articles answer it.', ...notes, ...assessmentOf(reply)],
    confidence,
  );

function withheld(reply: WrittenReply, state: State): Partial<State> {
  if (isDeclined(reply)) return handedOver(reply, whyDeclined(reply, state));
  const reason = "The chat model's draft said more than its sources bear out, so it is withheld.";
  return { ...handedOver(reply, [reason]), degraded: ["The chat model's draft failed verification twice."] };
}

async function concluded(last: Review, first: WrittenReply, state: State, parts: AgentParts): Promise<Partial<State>> {
  if (last.outcome !== 'sound') return withheld(first, state);
  const { reply, removed } = last;
  const { confidence, builtInConfidence, isTooLow, notes } = await surenessOf(reply, parts);
  if (isTooLow) return unsure(reply, { confidence, notes });
  const { ticket, understanding, language } = state;
  const warnings = warningsFor(reply, removed);
  if (isDeclined(reply)) {
    const paragraphs = reply.paragraphs.map(({ text }) => text);
    const to = addresseeOf(ticket.message, understanding.tone);
    const letter = framed(paragraphs, {
      to,
      phrases: phrasesFor(language),
      reply: { ...parts.settings.reply, ...reply.frame },
    });
    return {
      ...handedOver(reply, whyDeclined(reply, state)),
      holdingReply: paragraphs.length > 0 ? letter : null,
      warnings,
    };
  }
  const verdict = {
    confidence,
    builtInConfidence,
    reasons: [whyDrafted(reply), ...notes],
    evidence: evidenceIn(reply, confidence),
  };
  return { body: bodyOf(reply, language), verdict, warnings };
}

function handedOver(reply: WrittenReply, reasons: string[], confidence = 0): Partial<State> {
  return { verdict: { confidence, reasons, evidence: evidenceIn(reply, confidence) } };
}

const evidenceIn = (reply: WrittenReply, confidence: number) =>
  citedSources(reply).map(({ segment }) => ({ ...segment, confidence }));

function whyDeclined(reply: WrittenReply, { scope, retrievals }: State): string[] {
  if (scope.index.entries.size === 0) return [NO_ARTICLES];
  const nearest = retrievals[0]?.candidates[0]?.chunk;
  return [
    'The chat model found no answer in the nearest articles.',
    ...assessmentOf(reply),
    ...(nearest?.internal ? [nearestIsInternal(nearest.title)] : []),
  ];
}
