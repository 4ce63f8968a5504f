import { solve } from '../../ranking/algebra.js';
import { clamp, sigmoid } from '../../ranking/linear.js';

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
const PRIOR_STRENGTH = [2.5, 4] as const;
const MIN_SLOPE = 0.25;
const ROUNDS = 25;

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

/** What to add to the log-odds: a constant, and a multiple of their distance from the centre. By Newton's method. */
function fitShift(drafts: readonly Judged[], centre: number): [level: number, tilt: number] {
  let [level, tilt] = [0, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const gradient = { level: PRIOR_STRENGTH[0] * level, tilt: PRIOR_STRENGTH[1] * tilt };
    const curvature = { level: PRIOR_STRENGTH[0] as number, both: 0, tilt: PRIOR_STRENGTH[1] as number };
    for (const { builtIn, usable, ageInDays } of drafts) {
      const distance = boundedLogit(builtIn) - centre;
      const chance = sigmoid(centre + level + (1 + tilt) * distance);
      const weight = 0.5 ** (ageInDays / HALF_LIFE_DAYS);
      const [error, spread] = [weight * (chance - Number(usable)), weight * chance * (1 - chance)];
      gradient.level += error;
      gradient.tilt += error * distance;
      curvature.level += spread;
      curvature.both += spread * distance;
      curvature.tilt += spread * distance ** 2;
    }
    const [levelStep = 0, tiltStep = 0] = solve(
      [Float64Array.of(curvature.level), Float64Array.of(curvature.both, curvature.tilt)],
      [gradient.level, gradient.tilt],
    );
    // A full step can overshoot when the built-in score is far off.
    const damping = Math.max(1, Math.abs(levelStep), Math.abs(tiltStep));
    level -= levelStep / damping;
    tilt -= tiltStep / damping;
  }
  return [level, tilt];
}

/** A reason for the result, where the team's verdicts moved the confidence by five points or more. */
export function whyRecalibrated(builtIn: number, confidence: number): string[] {
  const [from, to] = [Math.round(100 * builtIn), Math.round(100 * confidence)];
  if (Math.abs(to - from) < 5) return [];
  return [`What became of earlier drafts ${to < from ? 'lowered' : 'raised'} the confidence from ${from}% to ${to}%.`];
}
