/** Fits the weights that rank and judge, writes them, and reports on each set from a fit that left it out. */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { settingsSchema } from '../../src/config/schema.js';
import { silentLog } from '../../src/log.js';
import { packagePath } from '../../src/package.js';
import { FITTED_WEIGHTS } from '../../src/ranking/fitted-weights.js';
import type { FittedWeights, Weights } from '../../src/ranking/linear.js';
import { isVote } from '../../src/retrieval/history/votes.js';
import type { Question } from '../questions/question.js';
import { figuresOf } from './figures.js';
import { type Choice, fitChoices } from './regression.js';
import { type DataSet, readDataSet, runSet, SETUPS, type Setup } from './runs.js';
import { confidenceSamples, type Inspected, rankingSamples, relevanceSamples } from './samples.js';

interface Run {
  set: string;
  setup: Setup;
  cases: Inspected[];
  /** Other sets' questions, which these articles cannot answer. */
  foreign: Inspected[];
}

const PENALTY = { ranking: 3, confidence: 5 };
const FOREIGN_PER_SET = 2;
// The setups other than the default are fitted on at most this many questions of a set, to save time.
const SAMPLE = 100;

const without = (runs: Run[], set: string) => runs.filter((run) => run.set !== set);

function fitRanking(runs: Run[]): Pick<FittedWeights, 'article' | 'chunk' | 'passage' | 'relevance'> {
  // Without vectors the same weights give the right order, but fitting on that case too would overrate keywords.
  const samples = runs.flatMap(({ setup, cases }) => (setup === 'keywords' ? [] : cases.map(rankingSamples)));
  const weightsOf = (choices: Choice[]) => fitChoices(choices, PENALTY.ranking);
  return {
    article: weightsOf(samples.flatMap(({ article }) => article)),
    chunk: weightsOf(samples.flatMap(({ chunk }) => chunk)),
    passage: weightsOf(samples.flatMap(({ passage }) => passage)),
    relevance: weightsOf(
      runs.flatMap(({ cases, foreign }) => [
        ...cases.flatMap((it) => relevanceSamples(it, false)),
        ...foreign.flatMap((it) => relevanceSamples(it, true)),
      ]),
    ),
  };
}

function fitConfidence(runs: Run[]): FittedWeights['confidence'] {
  const samples = runs.flatMap(({ cases, foreign }) => [...cases, ...foreign].flatMap(confidenceSamples));
  const of = (model: string) => samples.filter((it) => it.model === model);
  const weightsOf = (choices: Choice[]) => fitChoices(choices, PENALTY.confidence);
  // Without their reader's signals, plain questions teach the model that serves where there is no reader.
  const unjudged = of('reader').map(({ rivals, weight }) => ({
    weight,
    rivals: rivals.map(({ right, signals: { judged, reader, readerOfPassage, readerWhenLong, ...signals } }) => ({
      right,
      signals,
    })),
  }));
  return {
    reader: weightsOf(of('reader')),
    embedder: weightsOf([...of('embedder'), ...unjudged]),
    keywords: weightsOf(of('keywords')),
  };
}

/** Asks two sets at a time, since one leaves a core idle while it waits for its database. */
async function runAll(
  sets: DataSet[],
  setups: Setup[],
  weightsFor: (set: string) => FittedWeights,
  folder: string,
): Promise<Run[]> {
  const waiting = [...sets];
  const runs = new Map<DataSet, Run[]>();
  async function lane(): Promise<void> {
    for (let set = waiting.shift(); set; set = waiting.shift()) {
      const others = sets.filter((it) => it !== set).flatMap(({ questions }) => questions.slice(0, FOREIGN_PER_SET));
      const foreign = others.map((it): Question => ({ ...it, answerable: false }));
      const weights = weightsFor(set.name);
      const own: Run[] = [];
      for (const setup of setups) {
        if (setup === 'history' && !set.history) continue;
        console.error(`Asking ${set.name} (${setup})`);
        const questions = SETUPS[setup].profile === 'accurate' ? set.questions : sampleOf(set.questions);
        const all = await runSet(
          { ...set, questions: [...questions, ...foreign] },
          { setup, weights, folder, log: silentLog },
        );
        own.push({ set: set.name, setup, cases: all.slice(0, questions.length), foreign: all.slice(questions.length) });
      }
      runs.set(set, own);
    }
  }
  await Promise.all([lane(), lane()]);
  return sets.flatMap((set) => runs.get(set) ?? []);
}

/** Where only the set that is left out has a history, nothing else can weigh its votes, so those weights stay. */
function withVotesOf<Model extends string>(all: Record<Model, Weights>, others: Record<Model, Weights>) {
  const merged = (Object.keys(others) as Model[]).map((model) => {
    const unweighed = Object.entries(all[model]).filter(([name]) => isVote(name) && !others[model][name]);
    return [model, { ...others[model], ...Object.fromEntries(unweighed) }];
  });
  return Object.fromEntries(merged) as Record<Model, Weights>;
}

function sampleOf(questions: Question[]): Question[] {
  const step = Math.ceil(questions.length / SAMPLE);
  return questions.filter((_, at) => at % step === 0);
}

function asSource(weights: FittedWeights, sets: DataSet[]): string {
  const rounded = JSON.stringify(weights, (_, it) => (typeof it === 'number' ? Number(it.toFixed(3)) : it), 2);
  return `// Written by "npm run fit", from ${sets.map(({ name }) => name).join(', ')}.
import type { FittedWeights } from './linear.js';

export const FITTED_WEIGHTS: FittedWeights = ${rounded};
`;
}

await new Command('npm run fit --')
  .argument('<sets...>', 'folders in BEIR layout, with a history.csv where they have one')
  .option('--keep <folder>', "keep the sets' databases here, for a quicker next run")
  .action(async (folders: string[], { keep }: { keep?: string }) => {
    const sets = await Promise.all(folders.map(readDataSet));
    const folder = keep ?? (await mkdtemp(join(tmpdir(), 'firstreply-fit-')));
    try {
      const first = await runAll(sets, ['accurate', 'fast', 'history'], () => FITTED_WEIGHTS, folder);
      const ranking = fitRanking(first);
      // The confidence must learn how the ranking does on articles that it was not fitted on.
      const second = await runAll(
        sets,
        ['accurate', 'fast', 'keywords', 'history'],
        (set) => ({ ...FITTED_WEIGHTS, ...withVotesOf(ranking, fitRanking(without(first, set))) }),
        folder,
      );
      const weights = { ...fitRanking(second), confidence: fitConfidence(second) };
      await writeFile(packagePath('src/ranking/fitted-weights.ts'), asSource(weights, sets));

      const { minConfidence } = settingsSchema.parse({});
      const rows = second.map(({ set, setup, cases }) => {
        const figures = figuresOf(
          cases,
          { ...weights, confidence: withVotesOf(weights.confidence, fitConfidence(without(second, set))) },
          minConfidence,
        );
        return {
          set,
          setup,
          ...Object.fromEntries(Object.entries(figures).map(([name, it]) => [name, Number(it.toFixed(2))])),
        };
      });
      console.table(rows, ['set', 'setup', 'first', 'listed', 'served', 'right', 'stated', 'needless']);
    } finally {
      if (!keep) await rm(folder, { recursive: true, force: true });
    }
  })
  .parseAsync();
