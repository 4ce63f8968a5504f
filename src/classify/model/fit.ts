import { dot } from '../../models/vectors.js';
import { bestFirst } from '../../ranking/label-scores.js';
import { shuffled } from '../../ranking/random.js';
import { type Calibration, fitCalibration, type Trial } from './calibration.js';
import { fitHead, type Head } from './linear-head.js';
import type { Labelled, Point } from './ridge.js';
import { type Fusion, type LabelledNeighbour, NEIGHBOURS, scoreLabels } from './score-labels.js';
import { countTerms, createLexicon, type Frequencies, frequenciesOf, termProducts } from './tf-idf.js';

export interface EmbeddedText {
  text: string;
  embedding: Float32Array | null;
}

export interface FitInput {
  examples: (EmbeddedText & { category: string | null; priority: string | null })[];
  descriptions: (EmbeddedText & { label: string })[];
  fusion: Fusion;
}

export interface Ranker {
  head: Head;
  calibration: Calibration;
}

export interface Fitted {
  frequencies: Frequencies;
  category: Ranker;
  /** This is null unless history predicts priority better than its commonest value does. */
  priority: Ranker | null;
}

// This many held-out examples calibrate the confidence to within a point or two.
const TRIALS = 500;
const FOLDS = 4;
const MIN_PRIORITY_EXAMPLES = 8;

/** Fits all that is not computed for each ticket: document frequencies, the linear heads, and their calibration. */
export function fitExamples({ examples, descriptions, fusion }: FitInput): Fitted {
  const counted = examples.map((example) => ({ ...example, terms: countTerms(example.text) }));
  const describing = descriptions.map((description) => ({ ...description, terms: countTerms(description.text) }));
  const frequencies = frequenciesOf([...counted, ...describing].map(({ terms }) => terms));
  const lexicon = createLexicon(frequencies);
  for (const item of [...counted, ...describing]) item.terms = lexicon.weigh(item.terms);

  const labelled = (field: 'category' | 'priority') =>
    counted.flatMap(({ [field]: label, terms, embedding }) => (label ? [{ label, terms, embedding }] : []));
  const category = fitRanker(labelled('category'), describing, fusion).ranker;
  return { frequencies, category, priority: fitPriority(labelled('priority')) };
}

function fitPriority(examples: Labelled[]): Ranker | null {
  if (examples.length < MIN_PRIORITY_EXAMPLES) return null;
  const { ranker, trials } = fitRanker(examples, [], 'weighted');
  const right = trials.filter(({ scores, truth }) => bestFirst(scores)[0]?.[0] === truth).length;
  const commonest = Math.max(...ranker.head.map(({ label }) => trials.filter(({ truth }) => truth === label).length));
  // Over n trials, the number right has a standard deviation of at most √n / 2. The lead must be larger than that.
  return right > commonest + Math.sqrt(trials.length) / 2 ? ranker : null;
}

/**
 * Calibrates by cross-validation. Each held-out example is ranked as a new ticket would be: by a head that was fitted
 * without its fold, and among neighbours that leave it out. The head that is kept is then fitted on everything.
 */
function fitRanker(examples: Labelled[], descriptions: Labelled[], fusion: Fusion) {
  const labels = [...new Set([...examples, ...descriptions].map(({ label }) => label))];
  const tried = shuffled(examples).slice(0, TRIALS);
  const foldSize = Math.ceil(examples.length / FOLDS);
  const trials: Trial[] = [];
  for (let start = 0; start < tried.length; start += foldSize) {
    const fold = new Set(tried.slice(start, start + foldSize));
    const head = fitHead([...examples.filter((example) => !fold.has(example)), ...descriptions]);
    for (const request of fold) {
      const neighbours = neighboursAmong(examples, request);
      const signals = { request, labels, descriptions, neighbours, head, examples: examples.length - 1 };
      trials.push({ scores: scoreLabels(signals, fusion), truth: request.label });
    }
  }
  const head = examples.length > 0 ? fitHead([...examples, ...descriptions]) : [];
  return { ranker: { head, calibration: fitCalibration(trials) }, trials };
}

/** Repeats in memory the search that the database does for a ticket. The TF-IDF cosine stands in for BM25. */
function neighboursAmong(examples: readonly Labelled[], request: Point): LabelledNeighbour[] {
  const others = examples.filter((example) => example !== request);
  const { embedding } = request;
  const shared = termProducts(
    request.terms,
    others.map(({ terms }) => terms),
  );
  const cosines = embedding ? others.map((other) => (other.embedding ? dot(embedding, other.embedding) : -1)) : [];
  const byKeywords = topPlaces(shared, embedding ? NEIGHBOURS.byKeywords : NEIGHBOURS.byKeywordsAlone);
  return [...new Set([...topPlaces(cosines, NEIGHBOURS.byVector), ...byKeywords])].map((at) => ({
    ...(others[at] as Labelled),
    keywordScore: byKeywords.includes(at) ? (shared[at] ?? 0) : 0,
  }));
}

/** Gives the indexes of the largest values, leaving out zeros. A typed sort finds the threshold quickly. */
function topPlaces(values: number[], count: number): number[] {
  const least = Float32Array.from(values).sort().at(-count) ?? -Infinity;
  const places = [...values.keys()].filter((at) => Math.fround(values[at] ?? 0) >= least && values[at] !== 0);
  return places.sort((a, b) => (values[b] ?? 0) - (values[a] ?? 0)).slice(0, count);
}
