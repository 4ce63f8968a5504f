/** Linear models: a score is the sum of some named signals, each times its weight. */

/** A signal that is absent counts as 0, and so does a weight. */
export type Signals = Record<string, number>;
export type Weights = Readonly<Record<string, number>>;

/** Every model that ranks or judges. `npm run fit` makes the built-in ones, and docs/evaluation.md says how. */
export interface FittedWeights {
  /** Three choices, each among its rivals: the article, the chunk of that article, and the passage to quote. */
  article: Weights;
  chunk: Weights;
  passage: Weights;
  /** Whether an article is a right one at all. The best of a poor lot still wins the choice above. */
  relevance: Weights;
  /** Whether a quotation answers, by the best model that was there to judge it. */
  confidence: Record<'reader' | 'embedder' | 'keywords', Weights>;
}

export function linearScore(weights: Weights, signals: Signals): number {
  let score = 0;
  for (const name in signals) score += (weights[name] ?? 0) * (signals[name] ?? 0);
  return score;
}

export const sigmoid = (logOdds: number) => 1 / (1 + Math.exp(-logOdds));

/** Turns rivals' scores into shares that sum to 1: a lead of 1 makes one e times as likely as another. */
export function softmax(scores: readonly number[]): number[] {
  // Measured from the best, so that no power overflows.
  const best = Math.max(...scores);
  const powers = scores.map((score) => Math.exp(score - best));
  const total = powers.reduce((sum, power) => sum + power, 0);
  return powers.map((power) => power / total);
}

/** Each rival with its share under the model, in the order given. */
export function withShares<Rival extends { signals: Signals }>(rivals: Rival[], weights: Weights) {
  const shares = softmax(rivals.map(({ signals }) => linearScore(weights, signals)));
  return rivals.map((rival, at) => ({ ...rival, share: shares[at] ?? 0 }));
}

export const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));
