import { confidenceOf } from '../../src/drafting/quoted/answer.js';
import { answersToSend } from '../../src/drafting/quoted/plan.js';
import type { FittedWeights } from '../../src/ranking/linear.js';
import { scoresOf } from '../answers/case.js';
import { isListed } from '../metrics/key-phrases.js';
import { type Metrics, meanScores } from '../report/report.js';
import { type Inspected, isJudged, isRight } from './samples.js';

/** The figures of `eval answers`, had the answers that were read been judged with these weights. */
export function figuresOf(cases: Inspected[], weights: FittedWeights, minConfidence: number): Metrics {
  const scored = cases.map(({ question, answers, triage: { evidence } }) => {
    const judged = answers.map((own) => ({
      ...own,
      answers: own.answers
        .map((answer) => ({ ...answer, confidence: confidenceOf(answer, weights) }))
        .sort((a, b) => b.confidence - a.confidence),
    }));
    const sent = answersToSend(judged, minConfidence);
    const right = sent.some((answer) => isRight(question, answer));
    const { id, answerable, sources, keyPhrases } = question;
    const scores = scoresOf({
      first: answerable ? sources.has(evidence[0]?.document ?? '') : null,
      listed: answerable && keyPhrases.length > 0 ? isListed(evidence, keyPhrases) : null,
      served: answerable && isJudged(question) ? right : null,
      needless: answerable ? null : sent.length > 0,
      ...(sent.length > 0 && isJudged(question) && { right, stated: Math.max(...sent.map((it) => it.confidence)) }),
    });
    return { id, scores };
  });
  return meanScores(scored);
}
