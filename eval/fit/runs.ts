import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createApp, type Stages } from '../../src/app.js';
import { loadSettings } from '../../src/config/load.js';
import { FirstreplyError } from '../../src/errors.js';
import type { Log } from '../../src/log.js';
import type { FittedWeights } from '../../src/ranking/linear.js';
import type { Question } from '../questions/question.js';
import { readQuestions } from '../questions/read.js';
import { readKnowledgeBase } from '../trial/articles.js';
import { asTicket } from '../trial/scratch.js';
import { cached, inTurn } from '../trial/trial.js';
import type { Inspected } from './samples.js';

export interface DataSet {
  name: string;
  corpus: string;
  history: string | null;
  questions: Question[];
}

/** The ways in which an installation may run, each of which needs its own cases. */
export const SETUPS = {
  accurate: { profile: 'accurate', stages: {} },
  fast: { profile: 'fast', stages: {} },
  keywords: { profile: 'fast', stages: { vectors: false, rerank: false } },
  history: { profile: 'accurate', stages: {} },
} satisfies Record<string, { profile: 'accurate' | 'fast'; stages: Partial<Stages> }>;
export type Setup = keyof typeof SETUPS;

export async function readDataSet(folder: string): Promise<DataSet> {
  const { corpus, questions } = await readQuestions(folder);
  if (!corpus) throw new FirstreplyError(`${folder} has no corpus.jsonl`, 'Give folders in BEIR layout.');
  const history = join(folder, 'history.csv');
  return { name: basename(folder), corpus, questions, history: existsSync(history) ? history : null };
}

/** Asks the questions of the set's articles. Its database stays in `folder`, so a later run need not index them again. */
export async function runSet(
  { name, corpus, history, questions }: DataSet,
  { setup, weights, folder, log }: { setup: Setup; weights: FittedWeights; folder: string; log: Log },
): Promise<Inspected[]> {
  const { profile, stages } = SETUPS[setup];
  const dataDir = join(folder, setup === 'history' ? `${name}-with-history` : name);
  const given = await loadSettings({
    config: false,
    overrides: { dataDir, models: { profile, chat: { model: 'none' } } },
  });
  const trial = { settings: { ...given, databaseUrl: undefined }, log, flags: { cache: true } };
  const app = await createApp(trial.settings, { log, weights, wrapModels: (models) => cached(models, trial) });
  try {
    await app.knowledge.ingestArticles('fit', await readKnowledgeBase(corpus, trial));
    if (setup === 'history' && history) await app.classifier.learn(history);
    return await inTurn(`${name}, ${setup}`, questions, log, async (question) => {
      const { results, answers, triage } = await app.agent.inspect({ message: await asTicket(question), stages });
      return { question, results, answers, triage };
    });
  } finally {
    await app.close();
  }
}
