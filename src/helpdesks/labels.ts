import { type Priority, priorities } from '../config/classification.js';
import type { Triage } from '../result.js';
import type { Delivery } from '../tickets/delivery/deliverer.js';
import type { Labels, Vendor } from './vendor.js';

// Freshdesk's limit, which is the tightest.
const MAX_TAG_CHARACTERS = 32;

/** In the characters that every helpdesk takes. The prefix keeps it from setting off rules made for the team's tags. */
function tagFor(name: string): string {
  const words = `firstreply ${name.toLowerCase()}`.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
  return [...words.join('-')].slice(0, MAX_TAG_CHARACTERS).join('').replace(/-$/, '');
}

const priorityTag = (priority: Priority) => tagFor(`priority ${priority}`);

interface Labelling {
  triage: Triage;
  /** No note was left, so no tag should promise one. */
  isStale: boolean;
  vendor: Vendor;
  delivery: Pick<Delivery, 'progress' | 'save'>;
}

/** Adds tags and may raise the priority. It takes nothing away. */
export async function applyLabels(labels: Labels, { triage, isStale, vendor, delivery }: Labelling): Promise<void> {
  const { category, team, action, priority } = triage;
  const present = new Set(labels.tags.map((tag) => tag.toLowerCase()));
  const levels = vendor.priorities;

  // A priority's tag is the record that we set it. Any other priority than that is a person's choice.
  const ours = priorities.findLast((level) => present.has(priorityTag(level)));
  const isHigher = !ours || priorities.indexOf(priority) > priorities.indexOf(ours);
  const isUntouched = labels.priority === levels?.[ours ?? 'initial'];
  const wasSetEarlier = delivery.progress.raising === true && labels.priority === levels?.[priority];
  const raises = isHigher && (isUntouched || wasSetEarlier);

  const outcome = action === 'reply' ? 'drafted' : 'needs human';
  const names = [category, team && `team ${team}`, !isStale && outcome].flatMap((name) => (name ? tagFor(name) : []));
  const add = [...new Set(raises ? [...names, priorityTag(priority)] : names)].filter((tag) => !present.has(tag));
  if (add.length === 0) return;
  if (raises) await delivery.save({ raising: true });
  const level = raises ? levels?.[priority] : undefined;
  await labels.update({ add, priority: level === labels.priority ? undefined : level });
}
