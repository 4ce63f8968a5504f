import type { ClassificationSettings } from '../../config/classification.js';
import { dot } from '../../models/vectors.js';
import { combMnz, highest, reciprocalRanks, type Scores } from '../../ranking/label-scores.js';
import { type Head, headScores } from './linear-head.js';
import { type Labelled, type Point, ridgeScores } from './ridge.js';
import { termProducts } from './tf-idf.js';

export type Fusion = ClassificationSettings['classification']['fusion'];

export interface LabelledNeighbour extends Labelled {
  /** Its score in the keyword search; 0 if that did not find it. */
  keywordScore: number;
}

export interface LabelSignals {
  request: Point;
  labels: readonly string[];
  /** The names of the labels, and each part of their descriptions. */
  descriptions: readonly Labelled[];
  neighbours: readonly LabelledNeighbour[];
  head: Head;
  /** How many examples there are, over all labels. */
  examples: number;
}

/** How many neighbours each search brings. More gain nothing, and the cost of the ridge grows as the square. */
export const NEIGHBOURS = { byVector: 80, byKeywords: 24, byKeywordsAlone: 64 };

// Any two tickets to one team are more alike than a ticket and a description are.
const TICKET_LIKENESS = 0.1;
// What a description gains from using the request's own words.
const SHARED_TERMS = 0.08;
// A cosine of 0.55 with a description is as good as it usually gets. A shared word or two says less.
const RESEMBLANCE_SCALE = { meaning: 1.8, keywords: 1.3 };
const DESCRIPTIONS_AS_EXAMPLES = { least: 8, most: 32 };

/** From 0 to 1. Without embeddings, the root puts shared terms on about the scale of a cosine between them. */
export function likeness<Item extends Point>(request: Point, items: readonly Item[]) {
  const shared = termProducts(
    request.terms,
    items.map(({ terms }) => terms),
  );
  return items.map((item, at) => {
    const terms = Math.sqrt(shared[at] ?? 0);
    const both = request.embedding && item.embedding && dot(request.embedding, item.embedding);
    return { ...item, likeness: both ?? terms, sharedTerms: terms };
  });
}

const rising = (value: number, halfway: number) => value / (value + halfway);

/** How far the ranking can rest on examples rather than descriptions, from 0 to 1. */
export function experienceOf({ examples, labels }: Pick<LabelSignals, 'examples' | 'labels'>): number {
  return rising(examples, 0.4 * labels.length);
}

/** Beside embeddings, terms say little until a label has dozens of examples, and more in a long request. */
function headShareOf({ request, examples, labels }: LabelSignals): number {
  if (!request.embedding) return 0.6 * rising(examples, labels.length);
  return (0.4 + 0.35 * rising(request.terms.ids.length, 150)) * rising(examples, 30 * labels.length);
}

/** Ranks every label in one list, with scores from about 0 to about 1. */
export function scoreLabels(signals: LabelSignals, fusion: Fusion): Scores {
  const { request, labels, examples } = signals;
  const neighbours = likeness(request, signals.neighbours);
  const descriptions = likeness(request, signals.descriptions).sort((a, b) => b.likeness - a.likeness);
  const described = highest(descriptions, (it) => it.likeness + SHARED_TERMS * it.sharedTerms);
  const near = highest(neighbours, (it) => it.likeness);

  // A description is one more example, which is what lets a label with no tickets compete.
  const farthest = Math.min(...neighbours.map((it) => it.likeness));
  const { least, most } = DESCRIPTIONS_AS_EXAMPLES;
  const asExamples = descriptions.slice(0, most).filter((it, at) => at < least || it.likeness > farthest);
  const ridge: Scores = examples > 0 ? ridgeScores(request, [...neighbours, ...asExamples]) : new Map();
  const head = headScores(signals.head, request.terms);

  if (fusion !== 'weighted' && examples > 0) {
    const found = neighbours.filter((it) => it.keywordScore > 0);
    const lists = [highest(found, (it) => it.keywordScore), near, described, ridge, head].filter(({ size }) => size);
    return rankFusions[fusion](lists, labels);
  }

  const experience = experienceOf(signals);
  const headShare = headShareOf(signals);
  const scale = RESEMBLANCE_SCALE[request.embedding ? 'meaning' : 'keywords'];
  return new Map(
    labels.map((label) => {
      const local = ridge.get(label) ?? 0;
      const learnt = (1 - headShare) * local + headShare * (head.get(label) ?? local);
      const resemblance = Math.max(described.get(label) ?? 0, (near.get(label) ?? 0) - TICKET_LIKENESS);
      return [label, experience * learnt + (1 - experience) * scale * resemblance];
    }),
  );
}

const rescaled = (fuse: (lists: Scores[]) => Scores, scale: (score: number, lists: number) => number) => {
  return (lists: Scores[], labels: readonly string[]): Scores => {
    const fused = fuse(lists);
    const lowest = Math.min(...fused.values());
    return new Map(labels.map((label) => [label, scale(fused.get(label) ?? lowest, lists.length)]));
  };
};

// Each is brought to the scale that the calibration starts from.
const rankFusions = {
  combmnz: rescaled(combMnz, (score, lists) => score / lists ** 2 / 4),
  rrf: rescaled(reciprocalRanks, (score, lists) => ((score * 61) / lists) ** 20),
};
