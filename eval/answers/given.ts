import { sentencesOf } from '../../src/drafting/verify/clauses.js';
import type { Models } from '../../src/models/types.js';
import { findUnsupported } from '../judges/faithfulness.js';
import type { Judge } from '../judges/judge.js';
import { answerWords } from '../metrics/overlap.js';
import { spearman } from '../metrics/statistics.js';
import { type Question, wholeText } from '../questions/question.js';
import { type AnswerCase, gradedCase, scoresOf } from './case.js';

// On people's scale of 1 to 4. Between the two, raters disagree.
const UNFAITHFUL = 2.7;
const FAITHFUL = 3.6;

/** Grades another system's answer, and puts it through the verifier if its passages are known. */
export async function scoreGiven(question: Question, judge: Judge, models: Models) {
  const { answer = '', passages, faithfulness = Number.NaN, completeness } = question.given;
  const request = wholeText(question);
  const checker = judge.metric === 'grade' ? models : { ...models, chat: async () => null };
  const found = passages && (await findUnsupported({ sentences: sentencesOf(answer), passages, request }, checker));
  const flagged = found && found.length > 0;
  const graded = await gradedCase(question, answer, judge);
  const scores = scoresOf({
    ...graded.scores,
    answer_words: answerWords(request, question.reference, answer),
    flagged,
    unfaithful_flagged: faithfulness <= UNFAITHFUL ? flagged : null,
    faithful_flagged: faithfulness >= FAITHFUL ? flagged : null,
  });
  return { ...graded, completeness, unsupported: found, scores };
}

/** How well the judge's order agrees with people's ratings of completeness. NaN where there are none. */
export function judgeSpearman(cases: readonly (AnswerCase & { completeness?: number })[]): number {
  return spearman(
    cases.flatMap(({ grade, completeness }) =>
      grade === null || completeness === undefined ? [] : [[grade, completeness] as const],
    ),
  );
}
