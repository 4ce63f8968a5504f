import type { Scores } from '../../ranking/label-scores.js';
import { shuffled } from '../../ranking/random.js';
import { tally } from '../../tally.js';
import { addTerms, dotTerms, TERM_SPACE, type TermVector, termProducts } from './tf-idf.js';

/** A linear support vector machine over terms for each label. It sees what marks a label across all of history. */
export type Head = { label: string; weights: TermVector; bias: number }[];

export interface TrainingRow {
  label: string;
  terms: TermVector;
}

const PASSES = 8;
// Every so many passes, all rows are looked at again, and not only those near the boundary.
const FULL_PASS_EVERY = 4;
const BIAS_FEATURE = 0.3;
// Smaller weights are most of a head's size and change no ranking.
const SMALLEST_WEIGHT = 0.005;

export function fitHead(rows: readonly TrainingRow[]): Head {
  const sizes = tally(rows.map(({ label }) => label));
  const order = shuffled(rows);
  const dense = new Float32Array(TERM_SPACE);
  return [...sizes].map(([label, size]) => {
    // A rare label's rows count for more, or it would never be chosen.
    return { label, ...descend(order, label, rows.length / sizes.size / size, dense) };
  });
}

/** Dual coordinate descent on the squared hinge loss (Hsieh and others, 2008). */
function descend(rows: readonly TrainingRow[], label: string, ownCost: number, weights: Float32Array) {
  const all = rows.map((row) => ({ terms: row.terms, sign: row.label === label ? 1 : -1, alpha: 0, used: false }));
  let bias = -1;
  let active = all;
  for (let pass = 0; pass < PASSES; pass++) {
    active = (pass % FULL_PASS_EVERY === 0 ? all : active).filter((row) => {
      const softness = 1 / (2 * (row.sign > 0 ? ownCost : 1));
      const gradient = row.sign * (dotTerms(weights, row.terms) + bias) - 1 + softness * row.alpha;
      const step = Math.max(-row.alpha, -gradient / (1 + BIAS_FEATURE ** 2 + softness));
      if (step !== 0) addTerms(weights, row.terms, step * row.sign);
      bias += step * row.sign * BIAS_FEATURE ** 2;
      row.alpha += step;
      row.used ||= step !== 0;
      return row.alpha > 0 || gradient < 0.1;
    });
  }
  const used = all.filter((row) => row.used);
  return { bias, weights: takeWeights(weights, used) };
}

/** Leaves `dense` empty for the next label. */
function takeWeights(dense: Float32Array, rows: readonly { terms: TermVector }[]): TermVector {
  const ids: number[] = [];
  const values: number[] = [];
  for (const { terms } of rows) {
    for (const id of terms.ids) {
      const weight = dense[id] as number;
      dense[id] = 0;
      if (Math.abs(weight) < SMALLEST_WEIGHT) continue;
      ids.push(id);
      values.push(weight);
    }
  }
  return { ids: Uint32Array.from(ids), values: Float32Array.from(values) };
}

/** About 1 for the right label, and about 0 for the others. */
export function headScores(head: Head, terms: TermVector): Scores {
  const products = termProducts(
    terms,
    head.map(({ weights }) => weights),
  );
  return new Map(head.map(({ label, bias }, at) => [label, ((products[at] ?? 0) + bias + 1) / 2]));
}
