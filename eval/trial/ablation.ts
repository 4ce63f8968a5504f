import type { App, Stages } from '../../src/app.js';
import { readHistory } from '../../src/classify/learn/history/read.js';
import type { Article } from '../../src/knowledge/article.js';
import { compareRuns, formatInterval } from '../report/compare.js';
import { type Chart, type EvalCase, meanScores, type Table } from '../report/report.js';
import { withScratchApps } from './scratch.js';
import type { Trial } from './trial.js';

export interface Variant {
  name: string;
  chunkHeaders: boolean;
  stages: Partial<Stages>;
}

const DEFAULT: Variant = { name: 'headers + segments', chunkHeaders: true, stages: {} };

// The first four are the columns of KITE's table.
const VARIANTS: Variant[] = [
  { name: 'top-k', chunkHeaders: false, stages: { segments: false } },
  { name: 'segments', chunkHeaders: false, stages: {} },
  { name: 'headers + top-k', chunkHeaders: true, stages: { segments: false } },
  DEFAULT,
  { name: 'without keywords', chunkHeaders: true, stages: { keywords: false } },
  { name: 'without vectors', chunkHeaders: true, stages: { vectors: false } },
  { name: 'without reranking', chunkHeaders: true, stages: { rerank: false } },
  { name: 'without the reader', chunkHeaders: true, stages: { reader: false } },
  { name: 'without multi-query', chunkHeaders: true, stages: { multiQuery: false } },
  { name: 'without step-back', chunkHeaders: true, stages: { stepBack: false } },
];

export type Runs<Case> = Map<Variant, Case[]>;

/** Runs the default, and with `--ablate` every variant, on each set of articles in turn. */
export async function runVariants<Case>(
  trial: Trial,
  rounds: readonly (readonly Article[])[],
  run: (app: App, variant: Variant, round: number) => Promise<Case[]>,
): Promise<Runs<Case>> {
  // A history that cannot be read is refused before the articles take their minutes.
  if (trial.flags.history) await readHistory(trial.flags.history);
  const variants = trial.flags.ablate ? VARIANTS : [DEFAULT];
  const runs: Runs<Case> = new Map(variants.map((variant) => [variant, []]));
  await withScratchApps(trial, async (withApp) => {
    for (const [round, articles] of rounds.entries()) {
      for (const chunkHeaders of new Set(variants.map((variant) => variant.chunkHeaders))) {
        await withApp({ articles, chunkHeaders }, async (app) => {
          for (const [variant, cases] of runs) {
            if (variant.chunkHeaders === chunkHeaders) cases.push(...(await run(app, variant, round)));
          }
        });
      }
    }
  });
  return runs;
}

export const defaultCases = <Case>(runs: Runs<Case>): Case[] => runs.get(DEFAULT) ?? [];

export const labelOf = (task: string, variant: Variant): string =>
  variant === DEFAULT ? task : `${task} (${variant.name})`;

/** For each of the metrics, every variant against the default. */
export function ablationReport(runs: Runs<EvalCase>, metrics: readonly string[], lowerIsBetter: readonly string[]) {
  const tables: Table[] = [];
  const charts: Chart[] = [];
  if (runs.size < 2) return { tables, charts };
  const asRun = (cases: EvalCase[]) => ({ cases, metrics: meanScores(cases) });
  const standard = asRun(defaultCases(runs));
  const compared = [...runs].flatMap(([variant, cases]) =>
    compareRuns(standard, asRun(cases), lowerIsBetter).map((difference) => ({ variant, ...difference })),
  );
  for (const name of metrics.filter((metric) => metric in standard.metrics)) {
    const rows = compared.filter(({ metric }) => metric === name);
    tables.push({
      title: `Ablation: ${name}`,
      columns: ['Variant', name, 'Change', '95% interval', 'Verdict'],
      rows: rows.map(({ variant, after, change, interval, verdict }) =>
        variant === DEFAULT
          ? [variant.name, after, null, null, 'the default']
          : [variant.name, after, change, formatInterval(interval), verdict],
      ),
    });
    charts.push({
      title: `Change in ${name} from the default, with 95% intervals`,
      bars: rows
        .filter(({ variant }) => variant !== DEFAULT)
        .map(({ variant, change, interval }) => ({ label: variant.name, value: change, ...interval })),
    });
  }
  return { tables, charts };
}
