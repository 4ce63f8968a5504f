import { dot } from '../../models/vectors.js';
import { solve } from '../../ranking/algebra.js';
import type { Scores } from '../../ranking/label-scores.js';
import { type TermVector, termGram } from './tf-idf.js';

/** A text as the classifier sees it. */
export interface Point {
  terms: TermVector;
  /** This is null when running on keywords alone. */
  embedding: Float32Array | null;
}

export interface Labelled extends Point {
  label: string;
}

// These were chosen on held-out training rows of four public sets. Accuracy is flat for a factor of two either way.
const SHARPNESS = 1.5;
const TERM_WEIGHT = 0.2;
const RIDGE = 0.15;

/**
 * Gives the lower triangle of the kernel matrix, with the ridge added to its diagonal. The kernel is a Gaussian on the
 * embeddings, which for unit vectors is exp(SHARPNESS × (cosine - 1)), plus a share of the TF-IDF cosine.
 */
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
 * Fits kernel ridge regression to a request's neighbours, and scores about 1 for the right label and 0 for the others.
 * Unlike a vote, it discounts neighbours that repeat each other and finds what sets close labels apart.
 *
 * Let K be the neighbours' kernel matrix, k their similarities to the request, and y mark those that have a label.
 * That label scores yᵀ (K + RIDGE × I)⁻¹ k. Only y depends on the label, so one solve gives each neighbour a weight,
 * and a label's score is the sum of its neighbours' weights.
 */
export function ridgeScores(request: Point, neighbours: readonly Labelled[]): Scores {
  // The request goes last, so that the last row of the triangle is k.
  const gram = kernel([...neighbours, request]);
  const toRequest = gram.pop()?.subarray(0, -1) ?? [];
  const weights = solve(gram, toRequest);
  const scores: Scores = new Map();
  for (const [at, { label }] of neighbours.entries()) scores.set(label, (scores.get(label) ?? 0) + (weights[at] ?? 0));
  return scores;
}
