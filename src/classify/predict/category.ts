import type { Reranker } from '../../models/types.js';
import { bestFirst, type Scores } from '../../ranking/label-scores.js';
import type { Snapshot } from '../examples/current-model.js';
import type { ExampleField, NearExample } from '../examples/example-index.js';
import { calibrate } from '../model/calibration.js';
import type { Point } from '../model/ridge.js';
import { experienceOf, likeness, scoreLabels } from '../model/score-labels.js';
import type { ClassifierParts } from '../parts.js';
import { heedCorrections, type Precedent } from './corrections.js';

/** A request, ready to be compared. */
export interface ClassifierQuery extends Point {
  text: string;
  ticketId?: string;
  neighbours(field: ExampleField): Promise<NearExample[]>;
}

// With descriptions alone, the cross-encoder reads the request beside those of the few categories that are close.
const READ = { contenders: 4, within: 0.16, characters: 400, weight: 0.027 };
const LIKENESS = { foreign: 0.1, familiar: 0.3 };

/** The examples near a request that have a value for the field, nearest first. */
export async function precedentsOf(query: ClassifierQuery, field: 'category' | 'priority'): Promise<Precedent[]> {
  const labelled = (await query.neighbours(field)).map((found) => ({ ...found, label: found[field] ?? '' }));
  return likeness(query, labelled).sort((a, b) => b.likeness - a.likeness);
}

/** Every category, best first, with the past tickets behind the ranking. */
export async function rankCategories(
  { models, settings }: ClassifierParts,
  snapshot: Snapshot,
  query: ClassifierQuery,
) {
  const { categories, descriptions, fit, index } = snapshot;
  const precedents = (await precedentsOf(query, 'category')).filter(({ label }) => categories.has(label));
  const signals = {
    request: query,
    labels: [...categories.keys()],
    descriptions,
    neighbours: precedents,
    head: fit.category.head,
    examples: index.counts.category,
  };
  const scores = scoreLabels(signals, settings.classification.fusion);
  const inexperience = 1 - experienceOf(signals);
  const reranker = query.embedding && inexperience > 0.5 ? await models.reranker() : null;
  const leads = reranker ? await readDescriptions(reranker, snapshot, query, scores) : [];
  for (const [label, lead] of leads) scores.set(label, (scores.get(label) ?? 0) + inexperience * READ.weight * lead);
  const trust = query.embedding && inexperience < 0.5 ? familiarity(query, [...precedents, ...descriptions]) : 1;
  const ranked = calibrate(scores, fit.category.calibration).map((it) => ({
    ...it,
    confidence: it.confidence * trust,
  }));
  return { ...heedCorrections(ranked, precedents), precedents };
}

/** The calibration has seen only tickets like the others, and says nothing of a request that is like none. */
function familiarity(query: Point, known: Point[]): number {
  const nearest = Math.max(...likeness(query, known).map((it) => it.likeness));
  return Math.min(1, Math.max(0.05, (nearest - LIKENESS.foreign) / (LIKENESS.familiar - LIKENESS.foreign)));
}

/** For each close contender, how far the cross-encoder puts it above the others, in log-odds. */
async function readDescriptions(
  reranker: Reranker,
  { descriptions }: Snapshot,
  query: ClassifierQuery,
  scores: Scores,
) {
  const ranked = bestFirst(scores).slice(0, READ.contenders);
  const close = ranked.filter(([, score]) => score >= (ranked[0]?.[1] ?? 0) - READ.within);
  if (close.length < 2) return [];
  const parts = likeness(query, descriptions).sort((a, b) => b.likeness - a.likeness);
  const passages = close.map(([label]) => parts.find((part) => part.label === label)?.text ?? label);
  // It only refines the order, so its failure is no reason to fail the ticket.
  const odds = await reranker.score(query.text.slice(0, READ.characters), passages).catch(() => []);
  const mean = odds.reduce((sum, value) => sum + value, 0) / odds.length;
  return odds.map((value, at): [string, number] => [close[at]?.[0] ?? '', value - mean]);
}
