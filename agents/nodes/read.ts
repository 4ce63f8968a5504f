import { type Answer, inContext, readAnswers } from '../../src/drafting/quoted/answer.js';
import { describeError } from '../../src/errors.js';
import type { Node } from '../state.js';

// In characters: what a customer will read on one screen. Several answers get a little more in all.
const BUDGET = { request: 950, question: 600 };

/** Has the local models read the leading articles against the request, and against each of its questions. */
export const read: Node = async (state, { models, settings, weights, recalibrationFor }) => {
  const { results, request, understanding, ticket, stages, scope } = state;
  if (results.every(({ segments }) => segments.length === 0)) return {};
  // The default reader knows only English.
  const canRead = settings.models.reader !== undefined || scope.index.language === 'english';
  const degraded: string[] = [];
  const reading = {
    request,
    understanding,
    weights,
    articleCount: scope.allowed?.size ?? scope.index.entries.size,
    sent: (ticket.thread ?? []).filter(({ author }) => author === 'team').map(({ text }) => text),
    reader: stages.reader && canRead ? await models.reader() : null,
    reranker: stages.rerank ? await models.reranker() : null,
    onFailure: (role: string, error: unknown) => void degraded.push(`The ${role} failed: ${describeError(error)}`),
  };
  const [quoted, saved] = await Promise.all([recalibrationFor('extractive'), recalibrationFor('saved')]);
  const calibrated = (answer: Answer): Answer => {
    const recalibrate = answer.article.best.chunk.saved ? saved : quoted;
    return answer.objection ? answer : { ...answer, confidence: recalibrate(answer.builtInConfidence) };
  };
  const answers = results.map(async ({ retrieval }) => {
    const { question } = retrieval.querySet;
    const budget = question === null ? BUDGET.request : BUDGET.question;
    const found = await readAnswers(question === null ? retrieval : inContext(retrieval, results[0]?.retrieval), {
      ...reading,
      budget,
    });
    return { question, answers: found.map(calibrated).sort((a, b) => b.confidence - a.confidence) };
  });
  return { answers: await Promise.all(answers), degraded };
};
