import { solve } from '../../ranking/algebra.js';
import { sigmoid } from '../../ranking/fusion.js';
import { bestFirst, type Scores } from '../../ranking/label-scores.js';

/** The weights of a logistic regression on `featuresOf`, which gives the chance that the best label is right. */
export type Calibration = number[];

export interface Ranked {
  label: string;
  confidence: number;
}

export interface Trial {
  scores: Scores;
  truth: string;
}

// Scores run from about 0 to about 1. "None of these" competes with them as one more label.
const SHARPNESS = 10;
const NONE = 0.22;
const TYPICAL_BEST = 0.6;
/** What holds before there are tickets to try it on. */
export const PRIOR: Calibration = [0, 1, 0];
// About as much as a dozen trials say.
const PRIOR_STRENGTH = [1.5, 6, 1];
// The share of requests that are expected to belong to no label.
const OUT_OF_SCOPE = 0.02;

const weighted = (weights: readonly number[], features: readonly number[]) =>
  features.reduce((sum, sign, at) => sum + sign * (weights[at] ?? 0), 0);

/** A constant, the best label's log-odds against all others, and how well it fits in itself. */
function featuresOf(ranked: [string, number][]) {
  const [best = NONE, ...others] = ranked.map(([, score]) => score);
  const odds = (score: number) => Math.exp(SHARPNESS * (score - best));
  const against = others.reduce((sum, score) => sum + odds(score), odds(NONE));
  return {
    features: [1, -Math.log(against), best - TYPICAL_BEST],
    shareOfRest: (score: number) => odds(score) / against,
  };
}

/** Best first. The confidences add up to less than 1, as the request may be about something else. */
export function calibrate(scores: Scores, calibration: Calibration): Ranked[] {
  const ranked = bestFirst(scores);
  const { features, shareOfRest } = featuresOf(ranked);
  const best = sigmoid(weighted(calibration, features));
  return ranked.map(([label, score], at) => ({
    label,
    confidence: at === 0 ? best : Math.min(best, (1 - best) * shareOfRest(score)),
  }));
}

/** Newton's method, drawn towards the prior so that a handful of trials cannot make it reckless. */
export function fitCalibration(trials: readonly Trial[]): Calibration {
  const rows = trials.flatMap(({ scores, truth }) => {
    const ranked = bestFirst(scores);
    // Without its own label, a trial stands for a request that belongs to none.
    const outOfScope = ranked.filter(([label]) => label !== truth);
    return [
      { features: featuresOf(ranked).features, right: Number(ranked[0]?.[0] === truth), weight: 1 },
      { features: featuresOf(outOfScope).features, right: 0, weight: OUT_OF_SCOPE },
    ];
  });
  let weights = PRIOR;
  for (let round = 0; round < 40; round++) {
    const fitted = rows.map((row) => ({ ...row, chance: sigmoid(weighted(weights, row.features)) }));
    const total = (term: (row: (typeof fitted)[number]) => number) =>
      fitted.reduce((sum, row) => sum + row.weight * term(row), 0);
    const gradient = PRIOR_STRENGTH.map(
      (strength, i) =>
        total(({ features, chance, right }) => (chance - right) * (features[i] ?? 0)) +
        strength * ((weights[i] ?? 0) - (PRIOR[i] ?? 0)),
    );
    const curvature = PRIOR_STRENGTH.map((strength, i) =>
      Float64Array.from(
        PRIOR,
        (_, j) =>
          total(({ features, chance }) => chance * (1 - chance) * (features[i] ?? 0) * (features[j] ?? 0)) +
          (i === j ? strength : 0),
      ),
    );
    const step = solve(curvature, gradient);
    // A full step can overshoot when the prior is far off.
    const damping = Math.max(1, ...step.map((value) => 2 * Math.abs(value)));
    weights = weights.map((weight, i) => weight - (step[i] ?? 0) / damping);
  }
  return weights;
}
