import { tally } from '../../src/tally.js';
import { mean } from '../metrics/statistics.js';
import { type EvalCase, type EvalReport, type Metrics, meanScores, type Table } from '../report/report.js';
import * as measure from './metrics.js';

export interface Outcome extends measure.Verdict {
  id: string;
  text: string;
}

export interface Run {
  outcomes: Outcome[];
  /** The confidence in the best category of each text that belongs to none. */
  outOfScope: number[];
  /** The label of each training example. */
  trained: string[];
  notes: string[];
}

const DEPTHS = [1, 3, 5];
const THRESHOLDS = [0.5, 0.8, 0.9, 0.95, 0.99];
const ROWS_SHOWN = 10;

function scoresOf({ rank }: Outcome): Metrics {
  const atDepths = DEPTHS.flatMap((k) => [
    [`p@${k}`, Number(rank <= k) / k],
    [`ndcg@${k}`, measure.gainAt(rank, k)],
  ]);
  return { accuracy: measure.isRight({ rank }), mrr: 1 / rank, ...Object.fromEntries(atDepths) };
}

const byFrequency = (values: string[]) => [...tally(values)].sort(([, a], [, b]) => b - a);

export function labelsReport({ outcomes, outOfScope, trained, notes }: Run): EvalReport<Outcome & EvalCase> {
  const cases = outcomes.map((outcome) => ({ ...outcome, scores: scoresOf(outcome) }));
  const counted = trained.length > 0 ? trained : outcomes.map(({ expected }) => expected);
  const sizes = new Map(byFrequency(counted));
  // The most frequent fifth of the labels.
  const head = new Set([...sizes.keys()].slice(0, Math.ceil(sizes.size / 5)));
  const accuracyIn = (isHead: boolean) =>
    mean(outcomes.filter((it) => head.has(it.expected) === isHead).map(measure.isRight));
  const weighted = outcomes.map(({ rank, expected }) => ({
    rank,
    weight: measure.inversePropensity(sizes.get(expected) ?? 0, counted.length),
  }));
  const labels = measure.perLabel(outcomes);
  const { accuracy = Number.NaN, ...ranking } = meanScores(cases);

  const metrics: Metrics = { accuracy, macro_f1: mean(labels.map(({ f1 }) => f1)), ...ranking };
  for (const k of DEPTHS) {
    const { precision, ndcg } = measure.propensityScored(weighted, k);
    Object.assign(metrics, { [`psp@${k}`]: precision, [`psndcg@${k}`]: ndcg });
  }
  const sure = measure.whenSure(outcomes, 0.95);
  Object.assign(metrics, {
    head_accuracy: accuracyIn(true),
    tail_accuracy: accuracyIn(false),
    calibration_error: measure.calibrationError(outcomes),
    'coverage@0.95': sure.coverage,
    'precision@0.95': sure.precision,
    out_of_scope_auroc: measure.auroc(
      outcomes.map(({ confidence }) => confidence),
      outOfScope,
    ),
  });

  const weakest = labels.sort((a, b) => a.f1 - b.f1).slice(0, ROWS_SHOWN);
  return {
    title: 'Categories',
    metrics,
    lowerIsBetter: ['calibration_error'],
    cases,
    quality: ({ rank, confidence }) => (rank === 1 ? confidence : -confidence),
    notes,
    tables: [
      thresholdTable(outcomes, outOfScope),
      {
        title: 'Weakest categories',
        columns: ['Category', 'Tested', 'Precision', 'Recall', 'F1'],
        rows: weakest.map(({ label, size, precision, recall, f1 }) => [label, size, precision, recall, f1]),
      },
      confusionTable(outcomes),
    ].filter(({ rows }) => rows.length > 0),
  };
}

function thresholdTable(outcomes: Outcome[], outOfScope: number[]): Table {
  const columns = ['classification.precision', 'Given a category', 'Of those, right'];
  const rows = THRESHOLDS.map((threshold) => {
    const { coverage, precision } = measure.whenSure(outcomes, threshold);
    const refused = mean(outOfScope.map((confidence) => Number(confidence < threshold)));
    return [String(threshold), coverage, precision, ...(outOfScope.length > 0 ? [refused] : [])];
  });
  return {
    title: 'Holding back',
    columns: outOfScope.length > 0 ? [...columns, 'Out of scope, held back'] : columns,
    rows,
  };
}

function confusionTable(outcomes: Outcome[]): Table {
  const mistakes = outcomes.filter(({ rank }) => rank > 1).map((it) => JSON.stringify([it.expected, it.predicted]));
  const rows = byFrequency(mistakes).map(([pair, count]) => [...JSON.parse(pair), count]);
  return { title: 'Confusions', columns: ['Right category', 'Taken for', 'Times'], rows: rows.slice(0, ROWS_SHOWN) };
}
