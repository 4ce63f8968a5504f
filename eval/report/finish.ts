import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { describeError, FirstreplyError, UsageError } from '../../src/errors.js';
import { compareRuns, type Difference, formatInterval, pairCases, readBaseline } from './compare.js';
import type { Bound, ReportFlags } from './flags.js';
import { renderPage } from './page.js';
import type { Chart, EvalCase, EvalReport, Metrics, Table } from './report.js';
import { renderTerminal } from './terminal.js';

function metricsTable(metrics: Metrics, comparison: Difference[] | undefined): Omit<Table, 'title'> {
  if (!comparison) return { columns: ['Metric', 'Value'], rows: Object.entries(metrics) };
  const rows = Object.entries(metrics).map(([name, value]) => {
    const found = comparison.find(({ metric }) => metric === name);
    const { before = null, change = null, interval = null, verdict = null } = found ?? {};
    return [name, value, before, change, formatInterval(interval), verdict];
  });
  return { columns: ['Metric', 'Value', 'Baseline', 'Change', '95% interval', 'Verdict'], rows };
}

/** The metrics that run from 0 to 1 in every case, and so fit one axis. */
function shareCharts(metrics: Metrics, cases: readonly EvalCase[], comparison: Difference[] = []): Chart[] {
  const isShare = (name: string) => {
    const values = cases.flatMap(({ scores }) => scores[name] ?? []);
    // With no chat model, tokens are 0 throughout and would pass for a share.
    return !name.endsWith('tokens') && values.length > 0 && values.every((value) => value >= 0 && value <= 1);
  };
  const shares = Object.entries(metrics).filter(([name]) => isShare(name));
  const changes = comparison.filter(({ metric, interval }) => interval && isShare(metric));
  return [
    { title: 'Shares, from 0 to 1', bars: shares.map(([label, value]) => ({ label, value })) },
    {
      title: 'Change from the baseline, with 95% intervals',
      bars: changes.map(({ metric, change, interval }) => ({ label: metric, value: change, ...interval })),
    },
  ];
}

function enforceBounds(metrics: Metrics, { min = [], max = [] }: ReportFlags): void {
  const measured = new Map(Object.entries(metrics));
  const missed = (bounds: Bound[], side: 'below' | 'above') =>
    bounds.flatMap(({ metric, value: bound }) => {
      const value = measured.get(metric);
      if (value === undefined) {
        const nearest = closest(metric, [...measured.keys()]);
        throw new UsageError(`This run has no metric "${metric}"`, `Name one from its report, such as "${nearest}".`);
      }
      // A mean that equals its bound can differ from it by a rounding error.
      const excess = side === 'below' ? bound - value : value - bound;
      return excess > 1e-9 ? `${metric} is ${Number(value.toPrecision(5))}, ${side} ${bound}` : [];
    });
  const failures = [...missed(min, 'below'), ...missed(max, 'above')];
  if (failures.length > 0) throw new FirstreplyError(failures.join('; '), 'See the worst cases with --html <file>.');
}

async function writePage(path: string, page: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, page);
  } catch (cause) {
    throw new FirstreplyError(`Cannot write ${path}: ${describeError(cause)}`, 'Give --html another path.', { cause });
  }
}

/** Prints and writes a report as the flags ask, and only then throws if a `--min` or `--max` is missed. */
export async function finish<Case extends EvalCase>(
  report: EvalReport<Case>,
  flags: ReportFlags,
  print: (text: string) => void = (text) => process.stdout.write(text),
): Promise<void> {
  const { title, cases, tables = [], charts = [] } = report;
  const metrics = Object.fromEntries(Object.entries(report.metrics).filter(([, value]) => Number.isFinite(value)));
  const notes = [...(report.notes ?? [])];

  const baseline = flags.baseline ? await readBaseline(flags.baseline) : undefined;
  const comparison = baseline && compareRuns(baseline, { metrics, cases }, report.lowerIsBetter);
  if (baseline) {
    const shared = pairCases(baseline.cases, cases).length;
    notes.push(
      `The baseline shares ${shared} of these ${cases.length} cases; intervals are a paired bootstrap over them.`,
    );
  }

  const summary = metricsTable(metrics, comparison);
  if (flags.json) print(`${JSON.stringify({ title, metrics, notes, comparison, tables, cases })}\n`);
  else print(renderTerminal([{ title, ...summary }, ...tables], notes));

  if (flags.html) {
    const parts = { title, notes, summary: { title: 'Metrics', ...summary }, tables };
    const page =
      report.renderPage?.(parts) ??
      renderPage({
        ...parts,
        charts: [...shareCharts(metrics, cases, comparison), ...charts],
        worstFirst: cases.toSorted((a, b) => report.quality(a) - report.quality(b)),
      });
    await writePage(flags.html, page);
  }
  enforceBounds(metrics, flags);
}
