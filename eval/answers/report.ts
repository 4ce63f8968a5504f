import type { Judge } from '../judges/judge.js';
import { type Chart, type EvalReport, meanScores } from '../report/report.js';
import { ablationReport, type Runs } from '../trial/ablation.js';
import { LATENCIES, latencies } from '../trial/trial.js';
import type { AnswerCase } from './case.js';
import { confidenceReport } from './confidence.js';
import { judgeSpearman } from './given.js';

const LOWER_IS_BETTER = [
  ...LATENCIES,
  'drafted_when_dropped',
  'draft_characters',
  'faithful_flagged',
  'flagged',
  'judge_failures',
  'judge_tokens',
  'needless',
  'tokens',
];

/** A draft that should not exist is worse than any poor one. */
function quality({ grade, scores }: AnswerCase): number {
  if (scores.drafted_when_dropped === 1 || scores.unanswerable_handed_over === 0) return -1;
  if (scores.right === 0) return -1;
  return grade ?? 10 * (scores.drafted_right_first ?? scores.drafted ?? 1);
}

function gradeChart(cases: readonly AnswerCase[], judge: Judge): Chart {
  const grades = cases.flatMap(({ grade }) => (grade === null ? [] : Math.round(grade)));
  const bars = Array.from({ length: grades.length > 0 ? 11 : 0 }, (_, i) => ({
    label: String(10 - i),
    value: grades.filter((grade) => grade === 10 - i).length,
  }));
  return { title: `Answers with each grade (judge: ${judge.name})`, bars };
}

export function answersReport(
  cases: AnswerCase[],
  judge: Judge,
  runs: Runs<AnswerCase>,
): Omit<EvalReport<AnswerCase>, 'title'> {
  const failures = cases.filter(({ judgeFailed }) => judgeFailed);
  const degraded = new Set(cases.flatMap((item) => item.degraded ?? []));
  const ablated = [judge.metric, 'drafted_right_first', 'drafted_when_dropped', 'listed', 'served', 'right'];
  const confidence = confidenceReport(cases);
  const { tables, charts } = ablationReport(runs, ablated, LOWER_IS_BETTER);
  return {
    metrics: {
      questions: cases.length,
      graded: cases.filter(({ grade }) => grade !== null).length,
      ...meanScores(cases),
      ...(judge.metric === 'grade' && { judge_failures: failures.length }),
      judge_spearman: judgeSpearman(cases),
      ...latencies(cases),
    },
    lowerIsBetter: LOWER_IS_BETTER,
    cases,
    quality,
    notes: [
      judge.note,
      ...failures.slice(0, 1).map(({ reason }) => `Answers left out of the mean: ${failures.length}. ${reason}`),
      ...(degraded.size > 0 ? [`The agent ran degraded: ${[...degraded].slice(0, 3).join('; ')}`] : []),
    ],
    tables: [...confidence.tables, ...tables],
    charts: [...confidence.charts, gradeChart(cases, judge), ...charts],
  };
}
