import { irreversibleWarning } from '../../src/drafting/passages/cautions.js';
import { answersToSend, quoteAnswers } from '../../src/drafting/quoted/plan.js';
import { carriedByHistory, whyDrafted, whyNotDrafted } from '../../src/drafting/quoted/reasons.js';
import { whyRecalibrated } from '../../src/tickets/calibration/recalibration.js';
import type { Node } from '../state.js';

/** Quotes the answers that are sure enough. This is the way without a chat model, or when it has given up. */
export const draft: Node = async ({ answers, results, classification, scope }, { settings, weights }) => {
  const sending = classification?.needsPerson ? [] : answersToSend(answers, settings.minConfidence);
  if (sending.length === 0) {
    const [likeliest] = answers[0]?.answers ?? [];
    const reason = classification?.needsPerson
      ? 'A rule hands it to a person.'
      : whyNotDrafted(likeliest, results[0], scope.index);
    const { confidence = 0, builtInConfidence = 0 } = likeliest ?? {};
    const reasons = [reason, ...whyRecalibrated(builtInConfidence, confidence)];
    return { verdict: { confidence, builtInConfidence, reasons, evidence: [] } };
  }

  const body = quoteAnswers(sending, answers);
  const { confidence, builtInConfidence } = sending.reduce((a, b) => (b.confidence > a.confidence ? b : a));
  const reasons = [
    ...carriedByHistory(sending, weights, settings.minConfidence),
    ...whyDrafted(sending, body),
    ...whyRecalibrated(builtInConfidence, confidence),
  ];
  const final = sending.filter(({ isIrreversible }) => isIrreversible).map(({ article }) => article.best.chunk.title);
  return {
    body,
    verdict: { confidence, builtInConfidence, reasons, evidence: sending.map(({ evidence }) => evidence) },
    warnings: final.map(irreversibleWarning),
  };
};
