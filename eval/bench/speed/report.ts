import type { Table } from '../../report/report.js';
import type { Figures } from './side.js';

const RUNS = ['firstreply', 'baseline', 'embedder', 'tenfold', 'large'] as const;

export type Measures = Partial<Record<(typeof RUNS)[number], Figures>> & { start?: { help: number; bare: number } };

type Target = [measure: string, value: number | undefined, bound: 'at least' | 'at most', limit: number];

const ratio = (a?: number, b?: number) => (a && b ? a / b : undefined);
const whole = (value?: number) => (value === undefined ? null : Math.round(value));

function targets({ firstreply: ours, baseline, embedder, tenfold, large, start }: Measures): Table {
  const ticket = (figures?: Figures) => figures?.tickets?.meanMs;
  const all: Target[] = [
    ["Ingest, times the embedder's time", ratio(ours?.ingestMs, embedder?.ingestMs), 'at most', 1.35],
    ['A ticket, times as fast as the baseline', ratio(ticket(baseline), ticket(ours)), 'at least', 2],
    ['Peak memory, GB', ratio(ours?.peakMb, 1000), 'at most', 1.5],
    ['Peak memory on the large set, GB', ratio(large?.peakMb, 1000), 'at most', 1.5],
    ['Ten times the articles, times the ingest', ratio(tenfold?.ingestMs, ours?.ingestMs), 'at most', 12],
    ['Ten times the articles, times the ticket', ratio(ticket(tenfold), ticket(ours)), 'at most', 1.5],
    ["--help, times Node's own start", ratio(start?.help, start?.bare), 'at most', 3],
  ];
  const rows = all.flatMap(([measure, value, bound, limit]) => {
    if (value === undefined) return [];
    const met = bound === 'at least' ? value >= limit : value <= limit;
    return [[measure, value.toFixed(2), `${bound} ${limit}`, met ? 'met' : 'MISSED']];
  });
  return { title: 'Targets', columns: ['Measure', 'Measured', 'Target', ''], rows };
}

function runs(measures: Measures): Table {
  const rows = RUNS.flatMap((name) => {
    if (!measures[name]) return [];
    const { chunks, ingestMs, peakMb, tickets } = measures[name];
    const speed = [chunks, ingestMs, peakMb, tickets?.count, tickets?.meanMs, tickets?.p95Ms].map(whole);
    const quality = [tickets?.ndcg, tickets?.firstRight, tickets?.drafted].map((share) => share ?? null);
    return [[name, ...speed, ...quality]];
  });
  const columns = [
    'Chunks',
    'Ingest ms',
    'Peak MB',
    'Tickets',
    'Mean ms',
    'p95 ms',
    'nDCG@5',
    'First right',
    'Drafted',
  ];
  return { title: 'Speed and quality', columns: ['Run', ...columns], rows };
}

function stages(measures: Measures): Table {
  const names = RUNS.filter((name) => Object.keys(measures[name]?.tickets?.stages ?? {}).length > 0);
  const byRun = names.map((name) => measures[name]?.tickets?.stages ?? {});
  const rows = [...new Set(byRun.flatMap(Object.keys))].map((stage) => [stage, ...byRun.map((ms) => whole(ms[stage]))]);
  return { title: "A ticket's stages, mean ms", columns: ['Stage', ...names], rows };
}

export const speedTables = (measures: Measures): Table[] =>
  [runs(measures), stages(measures), targets(measures)].filter(({ rows }) => rows.length > 0);
