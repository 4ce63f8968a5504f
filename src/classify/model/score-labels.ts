import type { ClassificationSettings } from '../../config/classification.js';
import { dot } from '../../models/vectors.js';
import { combMnz, fuseRanks, highest, type Scores } from '../../ranking/label-scores.js';
import { type Head, headScores } from './linear-head.js';
import { type Labelled, type Point, ridgeScores } from './ridge.js';
import { termProducts } from './tf-idf.js';

export type Fusion = ClassificationSettings['classification']['fusion'];

export interface LabelledNeighbour extends Labelled {
  /** This is 0 if the keyword search did not find it. */
  keywordScore: number;
}

/** All that the labels are scored from, for one request. */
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

/** How many neighbours each search brings. More gain nothing, and the ridge's kernel grows as their square. */
export const NEIGHBOURS = { byVector: 80, byKeywords: 24, byKeywordsAlone: 64 };

// Any two tickets to one team are more alike than a ticket and a description are, so this is taken off a ticket's.
const TICKET_LIKENESS = 0.1;
// A description gains up to this much from using the request's own words.
const SHARED_TERMS = 0.08;
// A cosine with a description seldom passes 0.55, so it is scaled up to about 1. Shared words say less, and gain less.
const RESEMBLANCE_SCALE = { meaning: 1.8, keywords: 1.3 };
const DESCRIPTIONS_AS_EXAMPLES = { least: 8, most: 32 };

/**
 * Gives each item its similarity to the request, which is the cosine of their embeddings. Without embeddings it is the
 * square root of their TF-IDF cosine, which has about the same scale.
 */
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

/** Rises from 0 towards 1 as the value grows, and is a half at `halfway`. */
const rising = (value: number, halfway: number) => value / (value + halfway);

/** Says how far the ranking can rest on examples rather than descriptions, from 0 to 1. */
export function experienceOf({ examples, labels }: Pick<LabelSignals, 'examples' | 'labels'>): number {
  return rising(examples, 0.4 * labels.length);
}

/**
 * Gives the linear head's weight against the ridge regression. Beside embeddings, terms say little until a label has
 * dozens of examples, and they say more in a long request.
 */
function headShareOf({ request, examples, labels }: LabelSignals): number {
  if (!request.embedding) return 0.6 * rising(examples, labels.length);
  return (0.4 + 0.35 * rising(request.terms.ids.length, 150)) * rising(examples, 30 * labels.length);
}

/**
 * Scores every label from about 0 to about 1. The default fusion blends two estimates. One is learnt from examples, by
 * the ridge regression and the linear head. The other is plain similarity to the label's nearest description or ticket.
 * The more examples there are for each label, the more the first one counts.
 */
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

// Each fusion is brought to the scale that the calibration starts from. A label that leads every list has a reciprocal
// rank score of lists / 61, which becomes 1. Those scores lie close together, so the power spreads them out.
const rankFusions = {
  combmnz: rescaled(combMnz, (score, lists) => score / lists ** 2 / 4),
  rrf: rescaled(fuseRanks, (score, lists) => ((score * 61) / lists) ** 20),
};
