import type { NearExample } from '../examples/example-index.js';
import type { Ranked } from '../model/calibration.js';

export type Precedent = NearExample & { label: string; likeness: number };

// The likeness at which a correction starts to count for more than other examples, and at which it decides.
const RELATED = 0.55;
const SAME = 0.92;
// It yields to an example that is this much nearer.
const NEARER = 0.04;
const SURE = 0.99;

/**
 * Lets a correction outweigh history for requests very like it, where one example among hundreds would not. Of two
 * that are as near, the newer wins.
 */
export function heedCorrections(ranked: Ranked[], precedents: readonly Precedent[]) {
  // A correction of what is as good as the same request does not yield to history, even to an exact copy.
  const nearest = Math.max(...precedents.map((it) => (it.corrected ? it.likeness : Math.min(SAME, it.likeness))));
  const [correction] = precedents
    .filter(({ corrected, likeness }) => corrected && likeness > RELATED && likeness >= nearest - NEARER)
    .sort((a, b) => b.revision - a.revision);
  if (!correction) return { ranked, correction: null };

  const weight = SURE * Math.min(1, (correction.likeness - RELATED) / (SAME - RELATED));
  const blended = ranked
    .map(({ label, confidence }) => ({
      label,
      confidence: (1 - weight) * confidence + (label === correction.label ? weight : 0),
    }))
    .sort((a, b) => b.confidence - a.confidence);
  return { ranked: blended, correction: weight > 0.5 || blended[0]?.label !== ranked[0]?.label ? correction : null };
}
