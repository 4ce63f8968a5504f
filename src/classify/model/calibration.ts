/**
 * Turns label scores into probabilities, so that of the tickets given a confidence of 0.8, eight in ten are right.
 * A softmax over the scores gives a first guess, and a small logistic regression corrects it. This is Platt scaling
 * with one more feature.
 */
import { bestFirst, type Scores } from '../../ranking/label-scores.js';
import { chanceUnder, fitLogistic } from '../../ranking/logistic.js';

/** The weights of a logistic regression on `featuresOf`, which gives the chance that the best label is right. */
export type Calibration = number[];

export interface Ranked {
  label: string;
  confidence: number;
}

/** A held-out example: the scores that it got, and the label that it really has. */
export interface Trial {
  scores: Scores;
  truth: string;
}

// This is the softmax's inverse temperature. Scores run from about 0 to about 1, so a lead of 0.1 is odds of e to 1.
const SHARPNESS = 10;
// "None of these" competes in the softmax as one more label, with this score.
const NONE = 0.22;
// The best score is centred on this value, so that its weight and the intercept can be fitted almost apart.
const TYPICAL_BEST = 0.6;
/** These weights leave the softmax as it is. They hold until there are tickets to fit on. */
export const PRIOR: Calibration = [0, 1, 0];
// Each weight has a Gaussian prior with this precision. Together they count for about a dozen trials.
const PRIOR_STRENGTH = [1.5, 6, 1];
// This share of requests is expected to belong to no label.
const OUT_OF_SCOPE = 0.02;

/**
 * Gives the regression's three features: a constant, the softmax's log-odds that the best label is right, and the best
 * score itself. The last tells a good match from the best of several poor ones.
 * `shareOfRest` gives a losing label's part of the probability that the best one leaves over.
 */
function featuresOf(ranked: [string, number][]) {
  const [best = NONE, ...others] = ranked.map(([, score]) => score);
  const odds = (score: number) => Math.exp(SHARPNESS * (score - best));
  const against = others.reduce((sum, score) => sum + odds(score), odds(NONE));
  return {
    features: [1, -Math.log(against), best - TYPICAL_BEST],
    shareOfRest: (score: number) => odds(score) / against,
  };
}

/** Ranks the labels, best first. The confidences add up to less than 1, as the request may be about something else. */
export function calibrate(scores: Scores, calibration: Calibration): Ranked[] {
  const ranked = bestFirst(scores);
  const { features, shareOfRest } = featuresOf(ranked);
  const best = chanceUnder(calibration, features);
  return ranked.map(([label, score], at) => ({
    label,
    confidence: at === 0 ? best : Math.min(best, (1 - best) * shareOfRest(score)),
  }));
}

export function fitCalibration(trials: readonly Trial[]): Calibration {
  const rows = trials.flatMap(({ scores, truth }) => {
    const ranked = bestFirst(scores);
    // Without its own label, a trial stands for a request that belongs to none.
    const outOfScope = ranked.filter(([label]) => label !== truth);
    return [
      { features: featuresOf(ranked).features, right: ranked[0]?.[0] === truth, weight: 1 },
      { features: featuresOf(outOfScope).features, right: false, weight: OUT_OF_SCOPE },
    ];
  });
  return fitLogistic(rows, { weights: PRIOR, strength: PRIOR_STRENGTH });
}
