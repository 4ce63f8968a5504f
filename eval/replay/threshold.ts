import type { Table } from '../report/report.js';
import type { ReplayCase } from './case.js';

/** Drafts are sought down to this confidence, to show what a lower setting would give. */
export const LOWEST_TRIED = 0.2;
const STEPS = 20;
// With fewer, a change of setting would follow the luck of the sample.
const ENOUGH_COMPARED = 20;

export interface Advice {
  /** The present one, when there is too little to go by. */
  minConfidence: number;
  sentence: string;
  table: Table;
}

/** The setting at which agreeing drafts most outnumber the others. Of equally good ones, the nearest to the present. */
export function adviseThreshold(cases: readonly ReplayCase[], present: number): Advice {
  const drafts = cases.filter(({ draft, heldBack }) => draft ?? heldBack);
  const steps = Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS).filter((bar) => bar >= LOWEST_TRIED);
  const options = [...new Set([present, ...steps])]
    .sort((a, b) => a - b)
    .map((bar) => {
      const passing = drafts.filter(({ confidence }) => confidence >= bar);
      const countOf = (verdict: boolean) => passing.filter(({ agrees }) => agrees === verdict).length;
      return { bar, drafted: passing.length, agree: countOf(true), differ: countOf(false) };
    });
  const [best = { bar: present, drafted: 0, agree: 0, differ: 0 }] = options.toSorted(
    (a, b) => b.agree - b.differ - (a.agree - a.differ) || Math.abs(a.bar - present) - Math.abs(b.bar - present),
  );

  const compared = drafts.filter(({ agrees }) => agrees !== null).length;
  const isEnough = compared >= ENOUGH_COMPARED;
  const recommended = isEnough ? best.bar : present;
  const sentence = !isEnough
    ? `Keep minConfidence at ${present}: it takes ${ENOUGH_COMPARED} drafts with a reply to compare to advise another, and there were ${compared}.`
    : best.agree > best.differ
      ? `Recommended minConfidence: ${best.bar}. It drafts ${best.drafted} of ${cases.length} tickets, and ${best.agree} of those drafts agree with what was sent.`
      : `At no minConfidence do most drafts agree with what was sent, and it takes ${best.bar} to hold the others back. Read some before you change it, since a draft can differ and be right.`;

  const rows = options
    .filter(({ bar }) => bar === present || bar === recommended || (Number.isInteger(bar * 10) && bar < 1))
    .map(({ bar, drafted, agree, differ }) => {
      const marks = [bar === present && 'now', bar === recommended && 'recommended'].filter(Boolean).join(', ');
      return [`${bar.toFixed(2)}${marks && ` (${marks})`}`, drafted / cases.length, agree, differ];
    });
  const columns = ['minConfidence', 'Share drafted', 'Agree', 'Differ'];
  return {
    minConfidence: recommended,
    sentence,
    table: { title: 'What another minConfidence would give', columns, rows },
  };
}
