import { solve } from '../../src/ranking/algebra.js';
import { linearScore, type Signals, softmax, type Weights } from '../../src/ranking/linear.js';

/** Some rivals, of which at least one is right. A yes-or-no case is a choice between its signals and none. */
export interface Choice {
  rivals: { signals: Signals; right: boolean }[];
  weight: number;
}

export const yesOrNo = (signals: Signals, isYes: boolean, weight: number): Choice => ({
  rivals: [
    { signals, right: isYes },
    { signals: {}, right: !isYes },
  ],
  weight,
});

const MAX_ROUNDS = 100;
const CONVERGED = 1e-4;

/**
 * Conditional logistic regression: the weights under which the right rivals' share of the softmax is greatest.
 * `penalty` draws each weight to 0, on the scale of its signal's spread, so that a signal's unit does not matter.
 */
export function fitChoices(choices: readonly Choice[], penalty: number): Weights {
  const telling = choices.filter(({ rivals }) => rivals.some((it) => it.right) && rivals.some((it) => !it.right));
  const names = [
    ...new Set(telling.flatMap(({ rivals }) => rivals.flatMap(({ signals }) => Object.keys(signals)))),
  ].sort();
  const vectorOf = (signals: Signals) => names.map((name) => signals[name] ?? 0);
  const rows = telling.map(({ rivals }) => rivals.map(({ signals }) => vectorOf(signals)));
  const filled = telling.flatMap(({ rivals }) => rivals).filter(({ signals }) => Object.keys(signals).length > 0);
  // A signal that seldom varies would otherwise be all but free, and a handful of cases could give it any weight.
  const stiffness = names.map(
    (name) => penalty * Math.max(0.05, varianceOf(filled.map(({ signals }) => signals[name] ?? 0))),
  );

  let values = names.map(() => 0);
  const named = () => Object.fromEntries(names.map((name, at) => [name, values[at] ?? 0]));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    // Newton's method. The slope is the mean signals of the right rivals less those of all, each weighted by its share.
    // The curvature is the covariance of the signals among all, which is never less than the true one, so steps are safe.
    const weights = named();
    const slope = values.map((value, at) => -value * (stiffness[at] ?? 0));
    const curvature = names.map((_, at) =>
      Float64Array.from(names, (_, other) => (other === at ? (stiffness[at] ?? 0) : 0)),
    );
    for (const [at, { rivals, weight }] of telling.entries()) {
      const vectors = rows[at] ?? [];
      const scores = rivals.map(({ signals }) => linearScore(weights, signals));
      const shares = softmax(scores);
      const mean = meanOf(vectors, shares);
      const rightMean = meanOf(vectors, softmax(scores.map((score, it) => (rivals[it]?.right ? score : -Infinity))));
      for (const i of slope.keys()) slope[i] = (slope[i] ?? 0) + weight * ((rightMean[i] ?? 0) - (mean[i] ?? 0));
      for (const [it, vector] of vectors.entries())
        addOuterProduct(curvature, vector, mean, weight * (shares[it] ?? 0));
    }
    const step = solve(curvature, slope);
    const longest = Math.max(...step.map(Math.abs));
    values = values.map((value, at) => value + (step[at] ?? 0) / Math.max(1, longest));
    if (longest < CONVERGED) break;
  }
  return named();
}

function varianceOf(values: number[]): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
}

const meanOf = (vectors: number[][], shares: number[]) =>
  (vectors[0] ?? []).map((_, i) => vectors.reduce((sum, vector, at) => sum + (vector[i] ?? 0) * (shares[at] ?? 0), 0));

/** To the lower triangle only, which is all that `solve` reads. */
function addOuterProduct(matrix: Float64Array[], vector: number[], centre: number[], weight: number): void {
  if (weight < 1e-6) return;
  const offsets = vector.map((value, at) => value - (centre[at] ?? 0));
  for (const [i, row] of matrix.entries()) {
    for (let j = 0; j <= i; j++) row[j] = (row[j] ?? 0) + weight * (offsets[i] ?? 0) * (offsets[j] ?? 0);
  }
}
