import type { Priority } from '../../config/classification.js';
import { type RequestFields, requestText } from '../../messages/request-text.js';
import { wordsOf } from '../words.js';
import * as phrases from './cue-phrases.js';

export type Sentiment = 'negative' | 'neutral' | 'positive';

export interface Judgement<Value> {
  value: Value;
  /** Null when nothing spoke for or against. */
  reason: string | null;
}

interface Hit {
  words: string;
  negated: boolean;
}

// "not at all urgent" and "don't think it is urgent" are in reach; a "not" further back is about something else.
const NEGATION_REACH = 4;
const CLAUSE_END = /[.,;:!?\n()—–]|\s-\s|\b(?:but|and|so|because|please|aber|und|mais|pero)\b/i;

function clausesOf(request: RequestFields): string[] {
  return requestText(request)
    .split(CLAUSE_END)
    .map((clause) => wordsOf(clause).join(' '));
}

/** Where the pattern occurs, leaving out what is only supposed ("if my account is hacked"). */
function find(pattern: RegExp, clauses: readonly string[]): Hit[] {
  return clauses.flatMap((clause) =>
    [...clause.matchAll(pattern)].flatMap((found) => {
      const before = clause.slice(0, found.index).trimEnd();
      if (before.search(phrases.hypothesis) >= 0) return [];
      const near = before.split(' ').slice(-NEGATION_REACH).join(' ');
      const at = near.search(phrases.negation);
      // "not working need help urgently" and "never been so angry" deny nothing.
      const negated = at >= 0 && !/\b(?:work\w*|load\w*|help|fix|been (?:so|more|this))\b/.test(near.slice(at));
      return [{ words: negated ? `${near.slice(at)} ${found[0]}` : found[0], negated }];
    }),
  );
}

/** Priority from what any support desk would take for a sign of it. */
export function priorityFromCues(request: RequestFields): Judgement<Priority> {
  const clauses = clausesOf(request);
  const said = (cues: phrases.Cue[], negated = false) =>
    cues.flatMap(({ says, pattern }) => {
      const hit = find(pattern, clauses).find((it) => it.negated === negated);
      return hit ? [`${negated ? phrases.patience.says : says} ("${hit.words}")`] : [];
    });
  const judge = (value: Priority, causes: string[]) => ({
    value,
    reason: `Priority is ${value}: the sender ${causes.join(' and ')}`,
  });

  const emergencies = said(phrases.emergencies);
  const troubles = said(phrases.troubles);
  const haste = said([phrases.haste]);
  const patience = [...said([phrases.patience]), ...said([phrases.haste], true)].slice(0, 1);

  if (emergencies.length > 0) return judge('urgent', [...emergencies, ...haste]);
  if (troubles.length > 0 && haste.length > 0) return judge('urgent', [...troubles, ...haste]);
  if (haste.length > 0) return judge('high', haste);
  if (patience.length > 0) return judge(troubles.length > 0 ? 'normal' : 'low', [...troubles, ...patience]);
  if (troubles.length > 0) return judge('high', troubles);
  return { value: 'normal', reason: null };
}

/** The sender's mood, as far as they put it in words. Reporting a fault is not in itself negative. */
export function sentimentFromCues(request: RequestFields): Judgement<Sentiment> {
  const clauses = clausesOf(request);
  const pleasure = find(phrases.pleasure, clauses);
  const against = [
    ...find(phrases.displeasure, clauses).filter((hit) => !hit.negated),
    ...pleasure.filter((hit) => hit.negated),
  ];
  // Praise beside a complaint is usually its preamble, so any complaint decides.
  const [value, hits] =
    against.length > 0
      ? (['negative', against] as const)
      : (['positive', pleasure.filter((hit) => !hit.negated)] as const);
  if (hits.length === 0) return { value: 'neutral', reason: null };
  const quoted = [...new Set(hits.map((hit) => `"${hit.words}"`))].slice(0, 3);
  return { value, reason: `The tone is ${value} (${quoted.join(', ')})` };
}
