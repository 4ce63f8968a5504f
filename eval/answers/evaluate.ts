import { UsageError } from '../../src/errors.js';
import { createModels } from '../../src/models/models.js';
import type { Models } from '../../src/models/types.js';
import { chatJudge } from '../judges/chat.js';
import type { Judge } from '../judges/judge.js';
import { localJudge } from '../judges/local.js';
import type { Question } from '../questions/question.js';
import { readQuestions } from '../questions/read.js';
import type { EvalReport } from '../report/report.js';
import { defaultCases, labelOf, type Runs, runVariants } from '../trial/ablation.js';
import { readKnowledgeBase, resolveSources, roundsWithout } from '../trial/articles.js';
import type { AnswerFlags } from '../trial/flags.js';
import { cached, inTurn, type Trial, timingNotes } from '../trial/trial.js';
import type { AnswerCase } from './case.js';
import { scoreDrafted } from './drafted.js';
import { scoreGiven } from './given.js';
import { answersReport } from './report.js';

async function chooseJudge(models: Models, wanted: AnswerFlags['judge']): Promise<Judge> {
  const chat = wanted === 'local' ? null : await models.chat();
  if (chat) return chatJudge(chat);
  if (wanted === 'chat') throw new UsageError('There is no chat model to judge with', 'Set FIRSTREPLY_LLM_MODEL.');
  return localJudge;
}

async function runAgent(asked: Question[], kb: string, judge: Judge, trial: Trial<AnswerFlags>) {
  const { flags, log } = trial;
  const unsourced = asked.find(({ answerable, sources }) => answerable && sources.size === 0);
  if (flags.dropArticles && unsourced) {
    throw new UsageError(
      `--drop-articles must know which articles answer question ${unsourced.id}`,
      'Give each answerable question its sources.',
    );
  }
  const articles = await readKnowledgeBase(kb, trial);
  const questions = resolveSources(asked, articles, log);
  const rounds = flags.dropArticles ? roundsWithout(flags.dropArticles, articles) : [articles];
  const hasKeyPhrases = questions.some(({ keyPhrases }) => keyPhrases.length > 0);
  return runVariants<AnswerCase>(trial, rounds, (app, variant, round) => {
    const kept = flags.dropArticles ? new Set(rounds[round]?.map(({ key }) => key)) : undefined;
    return inTurn(labelOf('Answering', variant), questions, log, async (question) => ({
      ...(await scoreDrafted(question, { app, variant, judge, kept, hasKeyPhrases })),
      id: rounds.length > 1 ? `${question.id} (half ${round + 1})` : question.id,
    }));
  });
}

function droppingNotes(share: number | undefined): string[] {
  if (!share) return [];
  const dropped =
    share === 0.5
      ? 'Each question was asked twice, once of each half of the articles.'
      : `A seeded ${Math.round(share * 100)}% of the articles were dropped.`;
  return [`${dropped} Where none of its articles was left, it counts in drafted_when_dropped instead.`];
}

export async function evaluateAnswers(path: string, trial: Trial<AnswerFlags>): Promise<EvalReport<AnswerCase>> {
  const { settings, flags, log } = trial;
  const set = await readQuestions(path);
  const questions = set.questions.slice(0, flags.limit);
  const kb = flags.kb ?? set.corpus;
  // In a file of another system's answers, a row without one is a question that it did not answer.
  const isGiven = questions.some(({ given }) => (kb ? given.answer : given.answer !== undefined));
  if (!isGiven && !kb) throw new UsageError(`${path} comes with no articles`, 'Name them with --kb <path>.');
  if (isGiven && (flags.ablate || flags.dropArticles)) {
    throw new UsageError(`${path} holds its answers, so there is no run to vary`, 'Remove its model_answer field.');
  }

  const models = cached(
    createModels(settings.models, { log, env: settings.env, configDir: settings.configDir }),
    trial,
  );
  try {
    const judge = await chooseJudge(models, flags.judge);
    const runs: Runs<AnswerCase> = kb && !isGiven ? await runAgent(questions, kb, judge, trial) : new Map();
    const cases = isGiven
      ? await inTurn('Grading', questions, log, (question) => scoreGiven(question, judge, models))
      : defaultCases(runs);
    const report = answersReport(cases, judge, runs);
    const method = isGiven
      ? ["The file's own answers were graded; the agent did not run."]
      : [...droppingNotes(flags.dropArticles), ...timingNotes(flags)];
    return { ...report, title: `Answers on ${path}`, notes: [...(report.notes ?? []), ...method, ...set.notes] };
  } finally {
    await models.close();
  }
}
