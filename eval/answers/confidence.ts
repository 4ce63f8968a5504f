import { mean } from '../metrics/statistics.js';
import type { Chart, EvalCase, Table } from '../report/report.js';

// Narrower bands would hold too few drafts of a set of some hundred questions.
const BANDS = 5;
const TITLE = 'Stated against actual confidence';

/** For the drafts in each band of confidence, what was stated and how many were right. */
export function confidenceReport(cases: readonly EvalCase[]): { tables: Table[]; charts: Chart[] } {
  const drafts = cases.flatMap(({ scores: { stated_confidence: stated, right } }) =>
    stated === undefined || right === undefined ? [] : { stated, right },
  );
  const bands = Array.from({ length: BANDS }, (_, band) => {
    const own = drafts.filter(({ stated }) => Math.min(BANDS - 1, Math.floor(stated * BANDS)) === band);
    return {
      name: `${(100 * band) / BANDS} to ${(100 * (band + 1)) / BANDS}%`,
      count: own.length,
      stated: mean(own.map(({ stated }) => stated)),
      actual: mean(own.map(({ right }) => right)),
    };
  }).filter(({ count }) => count > 0);
  if (bands.length === 0) return { tables: [], charts: [] };

  const rows = bands.map(({ name, count, stated, actual }) => [name, count, stated, actual]);
  const bars = bands.flatMap(({ name, count, stated, actual }) => [
    { label: `${name}: stated`, value: stated },
    { label: `right, of ${count}`, value: actual },
  ]);
  return {
    tables: [{ title: TITLE, columns: ['Confidence', 'Drafts', 'Stated', 'Right'], rows }],
    charts: [{ title: TITLE, bars }],
  };
}
