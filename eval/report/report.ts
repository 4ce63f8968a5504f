import { mean } from '../metrics/statistics.js';

export type Metrics = Record<string, number>;

/** One question or message. Any further fields go into the JSON and the HTML report as they are. */
export interface EvalCase {
  /** Pairs it with the same case of an earlier run. */
  id: string;
  /** Its value for each metric that is a mean over cases, and that applies to it. Intervals are drawn from these. */
  scores: Metrics;
}

export interface Table {
  title: string;
  columns: string[];
  rows: (string | number | null)[][];
}

/** Horizontal bars from zero, each with a whisker if it has an interval. */
export interface Chart {
  title: string;
  bars: { label: string; value: number; low?: number; high?: number }[];
}

/** What an HTML report is made of. */
export interface PageParts {
  title: string;
  notes: readonly string[];
  /** The metrics, with any comparison to a baseline. */
  summary: Table;
  tables: readonly Table[];
}

/** What every evaluation gives. */
export interface EvalReport<Case extends EvalCase = EvalCase> {
  title: string;
  /** A metric that is NaN, because no case bears on it, is left out of every output. */
  metrics: Metrics;
  /** The metrics that are better when lower. */
  lowerIsBetter?: string[];
  /** In input order. */
  cases: Case[];
  /** The HTML report shows the cases with the lowest quality first. */
  quality(item: Case): number;
  notes?: string[];
  tables?: Table[];
  charts?: Chart[];
  /** A page of its own, in the place of the usual one. */
  renderPage?(parts: PageParts): string;
}

/** The mean of each score, over the cases that have it. */
export function meanScores(cases: readonly EvalCase[]): Metrics {
  const names = new Set(cases.flatMap(({ scores }) => Object.keys(scores)));
  return Object.fromEntries([...names].map((name) => [name, mean(cases.flatMap(({ scores }) => scores[name] ?? []))]));
}

export function formatCell(value: string | number | null): string {
  if (typeof value !== 'number') return value ?? '';
  if (!Number.isFinite(value)) return '';
  return Number.isInteger(value) || Math.abs(value) >= 100 ? value.toFixed(0) : value.toFixed(3);
}

/** The cells as text, and which columns hold numbers and so are set flush right. */
export function formatTable({ columns, rows }: Table): { numeric: boolean[]; cells: string[][] } {
  const numeric = columns.map((_, i) => rows.some((row) => typeof row[i] === 'number'));
  return { numeric, cells: rows.map((row) => row.map(formatCell)) };
}
