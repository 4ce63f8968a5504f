import type { Priority } from '../../config/classification.js';
import { excerptOf } from '../../messages/request-text.js';
import { EMERGENCIES, TROUBLES } from '../understand/signs.js';
import type { Understanding } from '../understand/understanding.js';

export type Sentiment = 'negative' | 'neutral' | 'positive';

export interface Judgement<Value> {
  value: Value;
  /** Null when nothing spoke for or against. */
  reason: string | null;
}

/** Each completes "The sender …". */
const CAUSES = {
  outage: 'reports an outage',
  fraud: 'reports a break-in or fraud',
  danger: 'reports a danger',
  lockout: 'is locked out',
  charge: 'reports a wrong charge',
  loss: 'reports lost data',
  blocked: 'cannot work',
  legal: 'speaks of legal steps',
  chasing: 'has asked before',
  haste: 'asks for haste',
  patience: 'says that it can wait',
};
const QUOTED_CHARACTERS = 60;

const quoted = (sentence: string) => `"${excerptOf(sentence, QUOTED_CHARACTERS)}"`;

/** Priority from what any support desk would take for a sign of it. */
export function priorityAsSaid({ signs, tone }: Understanding): Judgement<Priority> {
  const said = (some: readonly (keyof typeof CAUSES)[]) =>
    some.flatMap((sign) => (signs[sign] ? [`${CAUSES[sign]} (${quoted(signs[sign])})`] : []));
  const judge = (value: Priority, causes: string[]) => ({
    value,
    reason: `Priority is ${value}: the sender ${causes.join(' and ')}`,
  });

  const [emergencies, troubles, patience] = [said(EMERGENCIES), said(TROUBLES), said(['patience'])];
  const haste = patience.length > 0 ? [] : said(['haste']);
  if (emergencies.length > 0) return judge('urgent', [...emergencies, ...haste]);
  if (troubles.length > 0 && haste.length > 0) return judge('urgent', [...troubles, ...haste]);
  if (haste.length > 0) return judge('high', haste);
  if (tone === 'angry' || tone === 'distressed') return judge('high', [...troubles, `is ${tone}`]);
  if (patience.length > 0) return judge(troubles.length > 0 ? 'normal' : 'low', [...troubles, ...patience]);
  if (troubles.length > 0) return judge('high', troubles);
  return { value: 'normal', reason: null };
}

/** The sender's mood, as far as they put it in words. Reporting a fault is not in itself negative. */
export function sentimentOf({ signs, tone }: Understanding): Judgement<Sentiment> {
  if (tone === 'neutral') return { value: 'neutral', reason: null };
  const [value, sentence] =
    tone === 'friendly' ? (['positive', signs.friendly] as const) : (['negative', signs[tone] ?? signs.upset] as const);
  return { value, reason: `The tone is ${tone}${sentence ? ` (${quoted(sentence)})` : ''}` };
}
