/** Relevant segment extraction: the runs of neighbouring chunks that are worth most together. */

export interface Range {
  start: number;
  end: number;
  value: number;
}

export interface SegmentLimits {
  /** In chunks, as is `budget`. */
  maxLength: number;
  budget: number;
  minValue: number;
}

// What each chunk costs a segment: at this, a run is bridged over one or two chunks that nothing found.
const PENALTY = 0.18;
const RANK_DECAY = 30;
const TYPICAL_LENGTH = 700;

/** A chunk's worth, from its relevance (0 to 1), its rank (from 0) and its length in characters. */
export const chunkValue = (relevance: number, rank: number, length: number) =>
  (relevance * Math.exp(-rank / RANK_DECAY) - PENALTY) * Math.max(1, length / TYPICAL_LENGTH);

/** Takes the best free range until the budget is spent. A range begins and ends on a chunk that is worth having. */
export function bestRanges(values: number[], { maxLength, budget, minValue }: SegmentLimits): Range[] {
  const free = [...values];
  const ranges: Range[] = [];
  for (let left = budget; left > 0; ) {
    const best = bestRange(free, Math.min(maxLength, left));
    if (!best || best.value < minValue) break;
    ranges.push(best);
    free.fill(-Infinity, best.start, best.end);
    left -= best.end - best.start;
  }
  return ranges;
}

function bestRange(values: number[], maxLength: number): Range | null {
  let best: Range | null = null;
  for (const [start, first] of values.entries()) {
    if (first < 0) continue;
    let value = 0;
    for (const [length, last] of values.slice(start, start + maxLength).entries()) {
      value += last;
      if (last >= 0 && value > (best?.value ?? -Infinity)) best = { start, end: start + length + 1, value };
    }
  }
  return best;
}
