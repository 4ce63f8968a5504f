import { clamp, sigmoid } from '../../ranking/linear.js';
import { fitLogistic } from '../../ranking/logistic.js';

/** A draft that a person has sent, rewritten or discarded. */
export interface Judged {
  builtIn: number;
  usable: boolean;
  ageInDays: number;
}

/** From the built-in probability to the one that holds for this team. It keeps their order. */
export type Recalibration = (builtIn: number) => number;

/** With fewer drafts, the built-in confidence stands. */
export const ENOUGH_DRAFTS = 30;
// Evidence fades, so that a confidence which fell too low for any draft to be judged comes back by itself.
const HALF_LIFE_DAYS = 60;
// How firmly the level and the slope are held at no change: as firmly as about ten drafts, and thirty, would.
const PRIOR_STRENGTH = [2.5, 4];
const MIN_SLOPE = 0.25;

const logit = (probability: number) => Math.log(probability / (1 - probability));
const boundedLogit = (probability: number) => logit(clamp(probability, 0.001, 0.999));

/** Platt scaling of the log-odds, drawn towards leaving them as they are. */
export function fitRecalibration(drafts: readonly Judged[]): Recalibration {
  if (drafts.length < ENOUGH_DRAFTS) return (builtIn) => builtIn;
  const scores = drafts.map(({ builtIn }) => boundedLogit(builtIn));
  const [lowest, highest] = [Math.min(...scores), Math.max(...scores)];
  const centre = scores.reduce((sum, score) => sum + score) / scores.length;
  const [level, tilt] = fitShift(drafts, centre);

  return (builtIn) => {
    if (builtIn <= 0) return 0;
    const score = boundedLogit(builtIn);
    const shift = level + Math.max(tilt, MIN_SLOPE - 1) * (clamp(score, lowest, highest) - centre);
    // Nobody has judged a draft below the threshold, so good news fades out there, and bad news holds.
    const reach = shift > 0 ? clamp(1 - (lowest - score), 0, 1) : 1;
    return sigmoid(score + reach * shift);
  };
}

/** What to add to the log-odds: a constant, and a multiple of their distance from the centre. */
function fitShift(drafts: readonly Judged[], centre: number): [level: number, tilt: number] {
  const outcomes = drafts.map(({ builtIn, usable, ageInDays }) => ({
    features: [1, boundedLogit(builtIn) - centre],
    right: usable,
    weight: 0.5 ** (ageInDays / HALF_LIFE_DAYS),
  }));
  const [intercept = centre, slope = 1] = fitLogistic(outcomes, { weights: [centre, 1], strength: PRIOR_STRENGTH });
  return [intercept - centre, slope - 1];
}

/** A reason for the result, where the team's verdicts moved the confidence by five points or more. */
export function whyRecalibrated(builtIn: number, confidence: number): string[] {
  const [from, to] = [Math.round(100 * builtIn), Math.round(100 * confidence)];
  if (Math.abs(to - from) < 5) return [];
  return [`What became of earlier drafts ${to < from ? 'lowered' : 'raised'} the confidence from ${from}% to ${to}%.`];
}
