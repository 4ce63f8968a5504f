import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { positiveInteger } from '../../src/arguments.js';
import { FirstreplyError } from '../../src/errors.js';
import { packagePath } from '../../src/package.js';
import { quantile } from '../metrics/statistics.js';
import { readQuestions } from '../questions/read.js';
import { renderTerminal } from '../report/terminal.js';
import { describeMachine, log, runProgram, timed } from './setup.js';
import { type Measures, speedTables } from './speed/report.js';
import type { Figures, Job } from './speed/side.js';
import { writeTenfold } from './speed/tenfold.js';

const PARTS = ['help', 'embedder', 'firstreply', 'baseline', 'tenfold', 'large'] as const;
const INGESTS = ['embedder', 'firstreply', 'baseline'] as const;
const STARTS = 15;

interface Flags {
  large?: string;
  only: readonly (typeof PARTS)[number][];
  questions?: number;
  rounds: number;
  json?: boolean;
}

async function corpusOf(folder: string): Promise<string> {
  const { corpus } = await readQuestions(folder);
  if (!corpus) throw new FirstreplyError(`${folder} has no corpus.jsonl`, 'Give a folder in BEIR layout.');
  return corpus;
}

/** A process of its own, so that its peak memory is its own. */
async function runApart(job: Job): Promise<Figures> {
  const child = fork(new URL('speed/process.js', import.meta.url), [JSON.stringify(job)]);
  let figures: Figures | undefined;
  child.on('message', (message: Figures) => {
    figures = message;
  });
  await once(child, 'close');
  if (!figures) throw new Error(`The process for ${job.side} gave no figures`);
  return figures;
}

async function medianStart(...args: string[]): Promise<number> {
  const times: number[] = [];
  while (times.length < STARTS) times.push((await timed(async () => execFileSync(process.execPath, args))).ms);
  return quantile(times, 0.5);
}

async function measure(folder: string, flags: Flags, scratch: string): Promise<Measures> {
  const corpus = await corpusOf(folder);
  const large = flags.large && (await corpusOf(flags.large));
  const job = { corpus, questions: folder, limit: flags.questions, scratch };
  const measures: Measures = {};
  for (const part of PARTS.filter((name) => flags.only.includes(name) && (large || name !== 'large'))) {
    log.info(`Measuring: ${part}`);
    if (part === 'help') {
      const help = await medianStart(packagePath('dist/src/cli/main.js'), '--help');
      measures.start = { help, bare: await medianStart('--eval', '') };
    } else if (part === 'tenfold') {
      const tenfold = await writeTenfold(corpus, large ?? corpus, scratch);
      measures.tenfold = await runApart({ ...job, side: 'firstreply', corpus: tenfold });
    } else if (part === 'large' && large) {
      measures.large = await runApart({ ...job, side: 'firstreply', corpus: large, questions: flags.large ?? folder });
    } else if (part !== 'large') {
      measures[part] = await runApart({ ...job, side: part });
    }
  }
  await repeatIngests(measures, job, flags.rounds);
  return measures;
}

/** An ingest is short, and a shared machine's speed drifts. So the sides take turns, and each keeps its median. */
async function repeatIngests(measures: Measures, job: Omit<Job, 'side'>, rounds: number): Promise<void> {
  const sides = INGESTS.flatMap((side) => {
    const figures = measures[side];
    return figures ? { side, figures, times: [figures.ingestMs] } : [];
  });
  for (let round = 2; round <= rounds; round++) {
    for (const { side, figures, times } of sides) {
      log.info(`Measuring: ${side}, ingest ${round} of ${rounds}`);
      times.push((await runApart({ ...job, side, limit: 0 })).ingestMs);
      figures.ingestMs = quantile(times, 0.5);
    }
  }
}

await runProgram(
  new Command('npm run bench --')
    .description('Measures firstreply beside the usual LangChain.js pipeline. docs/performance.md has the method.')
    .argument('<folder>', 'articles and questions in BEIR layout')
    .option('--large <folder>', 'a larger set, for peak memory and for the tenfold articles')
    .addOption(new Option('--only <parts...>', 'measure these alone').choices(PARTS).default(PARTS, 'all'))
    .option('--questions <number>', 'ask only this many', positiveInteger)
    .option('--rounds <number>', 'how many ingests to take the median of', positiveInteger, 3)
    .option('--json', 'print the raw figures')
    .action(async (folder: string, flags: Flags) => {
      const machine = describeMachine();
      const scratch = await mkdtemp(join(tmpdir(), 'firstreply-bench-'));
      const measures = await measure(folder, flags, scratch).finally(() => rm(scratch, { recursive: true }));
      const notes = [machine, measures.firstreply?.note ?? [], measures.baseline?.note ?? []].flat();
      console.log(flags.json ? JSON.stringify({ machine, ...measures }) : renderTerminal(speedTables(measures), notes));
    }),
);
