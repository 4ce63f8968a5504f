import { dot } from '../../models/vectors.js';
import { solve } from '../../ranking/algebra.js';
import type { Scores } from '../../ranking/label-scores.js';
import { type TermVector, termGram } from './tf-idf.js';

/** A text as the classifier sees it. */
export interface Point {
  terms: TermVector;
  /** Null when running on keywords alone. */
  embedding: Float32Array | null;
}

export interface Labelled extends Point {
  label: string;
}

// Chosen on held-out training rows of four public sets; accuracy is flat for a factor of two either way.
const SHARPNESS = 1.5;
const TERM_WEIGHT = 0.2;
const RIDGE = 0.15;

/** The lower triangle of the points' similarities, with the ridge on its diagonal. */
function kernel(points: readonly Point[]): Float64Array[] {
  const gram = termGram(points.map(({ terms }) => terms));
  for (const [i, row] of gram.entries()) {
    const one = points[i]?.embedding;
    for (let j = 0; j <= i; j++) {
      const other = points[j]?.embedding;
      const shared = row[j] as number;
      const similarity = one && other ? Math.exp(SHARPNESS * (dot(one, other) - 1)) + TERM_WEIGHT * shared : shared / 2;
      row[j] = similarity + (i === j ? RIDGE : 0);
    }
  }
  return gram;
}

/**
 * Kernel ridge regression, fitted on the spot to a request's neighbours: about 1 for the right label and about 0 for
 * the others. Unlike a vote, it discounts neighbours that repeat each other and finds what sets close labels apart.
 */
export function ridgeScores(request: Point, neighbours: readonly Labelled[]): Scores {
  const gram = kernel([...neighbours, request]);
  const toRequest = gram.pop()?.subarray(0, -1) ?? [];
  const weights = solve(gram, toRequest);
  const scores: Scores = new Map();
  for (const [at, { label }] of neighbours.entries()) scores.set(label, (scores.get(label) ?? 0) + (weights[at] ?? 0));
  return scores;
}
