import { solve } from './algebra.js';
import { sigmoid } from './linear.js';

export interface Outcome {
  features: readonly number[];
  right: boolean;
  weight: number;
}

/** The weights that hold without evidence, and the precision of a Gaussian around each. */
export interface Prior {
  weights: readonly number[];
  strength: readonly number[];
}

const ROUNDS = 40;
// A full step can overshoot when the prior is far off, so no weight moves further than this in one round.
const LONGEST_STEP = 0.5;

export const chanceUnder = (weights: readonly number[], features: readonly number[]) =>
  sigmoid(features.reduce((sum, feature, at) => sum + feature * (weights[at] ?? 0), 0));

/**
 * Fits a logistic regression by Newton's method. It minimises the log loss plus a quadratic penalty for leaving the
 * prior, so that a handful of lucky outcomes cannot make it overconfident.
 */
export function fitLogistic(outcomes: readonly Outcome[], prior: Prior): number[] {
  let weights = [...prior.weights];
  for (let round = 0; round < ROUNDS; round++) {
    const gradient = prior.strength.map((strength, i) => strength * ((weights[i] ?? 0) - (prior.weights[i] ?? 0)));
    const hessian = prior.strength.map((strength, i) => new Float64Array(i + 1).fill(strength, i));
    // With features x, chance p and truth y, an outcome adds (p - y) x to the gradient and p (1 - p) x xᵀ to the Hessian.
    for (const { features, right, weight } of outcomes) {
      const chance = chanceUnder(weights, features);
      hessian.forEach((row, i) => {
        const weighted = weight * (features[i] ?? 0);
        gradient[i] = (gradient[i] ?? 0) + (chance - Number(right)) * weighted;
        for (let j = 0; j <= i; j++) row[j] = (row[j] ?? 0) + chance * (1 - chance) * weighted * (features[j] ?? 0);
      });
    }
    const step = solve(hessian, gradient);
    const damping = Math.max(1, ...step.map((value) => Math.abs(value) / LONGEST_STEP));
    weights = weights.map((weight, i) => weight - (step[i] ?? 0) / damping);
  }
  return weights;
}
