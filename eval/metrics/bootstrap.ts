import { seededRandom } from '../../src/ranking/random.js';
import { mean, quantile } from './statistics.js';

const RESAMPLES = 2000;

export interface Interval {
  low: number;
  high: number;
}

/** The 95% percentile interval for the mean of `after - before`, resampling whole pairs. */
export function pairedBootstrap(pairs: readonly (readonly [before: number, after: number])[]): Interval {
  const differences = pairs.map(([before, after]) => after - before);
  // Seeded, so that the same two runs always get the same interval.
  const random = seededRandom();
  const draw = () => differences[Math.floor(random() * differences.length)] ?? 0;
  const means = Array.from({ length: RESAMPLES }, () => mean(differences.map(draw)));
  return { low: quantile(means, 0.025), high: quantile(means, 0.975) };
}
