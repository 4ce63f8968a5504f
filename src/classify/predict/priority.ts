import { type Priority, priorities } from '../../config/classification.js';
import type { Snapshot } from '../examples/current-model.js';
import { calibrate } from '../model/calibration.js';
import { scoreLabels } from '../model/score-labels.js';
import type { Understanding } from '../understand/understanding.js';
import { type ClassifierQuery, precedentsOf } from './category.js';
import { heedCorrections } from './corrections.js';
import { type Judgement, priorityAsSaid } from './judgements.js';

const SURE_ENOUGH = 0.5;
// Missing an emergency costs more than a false alarm, so history lowers one only on tickets that are nearly the same.
const OVERRULES_EMERGENCY = 0.85;

/** A correction of a ticket like it; else history, where that predicts anything; else what the sender says. */
export async function judgePriority(
  { fit, index }: Snapshot,
  subject: ClassifierQuery,
  understanding: Understanding,
): Promise<Judgement<Priority>> {
  const said = priorityAsSaid(understanding);
  const precedents = await precedentsOf(subject, 'priority');
  const signals = { request: subject, labels: priorities, descriptions: [], neighbours: precedents };
  const learnt =
    fit.priority && precedents.length > 0
      ? calibrate(
          scoreLabels({ ...signals, head: fit.priority.head, examples: index.counts.priority }, 'weighted'),
          fit.priority.calibration,
        )
      : priorities.map((label) => ({ label, confidence: 0 }));
  const { ranked, correction } = heedCorrections(learnt, precedents);
  const value = priorities.find((it) => it === ranked[0]?.label);
  if (!value || (ranked[0]?.confidence ?? 0) < SURE_ENOUGH) return said;
  if (correction?.label === value) {
    return { value, reason: `Priority is ${value}: a person chose that for a ticket like it` };
  }
  const isRoutine = precedents.some((it) => it.label === value && it.likeness >= OVERRULES_EMERGENCY);
  if (said.value === 'urgent' && !isRoutine) return said;
  if (said.value === value && said.reason) return said;
  return { value, reason: `Priority is ${value}, as it was for past tickets like it` };
}
