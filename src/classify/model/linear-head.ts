import type { Scores } from '../../ranking/label-scores.js';
import { shuffled } from '../../ranking/random.js';
import { tally } from '../../tally.js';
import { addTerms, dotTerms, TERM_SPACE, type TermVector, termProducts } from './tf-idf.js';

/**
 * Holds a linear support vector machine over TF-IDF terms for each label, fitted against all the other labels.
 * The ridge regression sees only a request's neighbours, while this sees what marks a label across all of history.
 */
export type Head = { label: string; weights: TermVector; bias: number }[];

export interface TrainingRow {
  label: string;
  terms: TermVector;
}

const PASSES = 8;
// Every so many passes, all rows are looked at again, and not only those near the boundary.
const FULL_PASS_EVERY = 4;
// The bias is fitted as the weight of one more feature, which has this value in every row.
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

/** The same for rows that each bear any number of labels, or none. */
export function fitMarks(labels: readonly string[], rows: readonly { labels: string[]; terms: TermVector }[]): Head {
  const order = shuffled(rows);
  const dense = new Float32Array(TERM_SPACE);
  return labels.map((label) => {
    const sided = order.map((row) => ({ terms: row.terms, label: row.labels.includes(label) ? label : '' }));
    const size = sided.filter((row) => row.label === label).length;
    return { label, ...descend(sided, label, Math.sqrt(rows.length / size), dense) };
  });
}

/**
 * Fits one label by dual coordinate descent on the squared hinge loss (Hsieh and others, 2008), as LIBLINEAR does.
 *
 * The weights are the sum of alpha × sign × terms over the rows, where each alpha is at least 0. A step moves one alpha
 * to its best value while the others stand still. A row with a cost of C adds 1 / 2C to the dual's diagonal, which is
 * `softness` here. Its terms have length one, so the whole diagonal is 1 + BIAS_FEATURE² + softness.
 */
function descend(rows: readonly TrainingRow[], label: string, ownCost: number, weights: Float32Array) {
  const all = rows.map((row) => ({ terms: row.terms, sign: row.label === label ? 1 : -1, alpha: 0, used: false }));
  // A text that shares no term with any row should not get the label.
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
      // A row that lies well on its own side of the margin sits out until the next full pass.
      return row.alpha > 0 || gradient < 0.1;
    });
  }
  const used = all.filter((row) => row.used);
  return { bias, weights: takeWeights(weights, used) };
}

/** Copies the weights into a sparse vector, and leaves `dense` empty for the next label. */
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

/** Rescales each machine's margins of -1 and 1, so that the right label scores about 1 and the others about 0. */
export function headScores(head: Head, terms: TermVector): Scores {
  const products = termProducts(
    terms,
    head.map(({ weights }) => weights),
  );
  return new Map(head.map(({ label, bias }, at) => [label, ((products[at] ?? 0) + bias + 1) / 2]));
}
