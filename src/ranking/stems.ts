import { stemmer } from 'stemmer';
import { searchWords } from '../db/terms.js';

const STOP_WORDS = new Set(
  `a about above after again against all also am an and any are as at be because been before being below between both
  but by can cannot could did do does doing down during each few for from further had has have having he her here hers
  him his how i if in into is it its itself just may me might more most must my myself no nor not now of off on once
  only or other our ours out over own same shall she should so some such than that the their theirs them then there
  these they this those through to too under until up us very was we were what when where which while who whom why will
  with would you your yours yourself`.split(/\s+/),
);

/** A text's stemmed words without English stop words, for comparing sentences outside the database. */
export function contentStems(text: string): string[] {
  return searchWords(text)
    .filter((word) => !STOP_WORDS.has(word))
    .map(stemOf);
}

const stems = new Map<string, string>();

function stemOf(word: string): string {
  if (stems.size > 100_000) stems.clear();
  const stem = stems.get(word) ?? stemmer(word);
  stems.set(word, stem);
  return stem;
}

/** The cosine of two sets of words. */
export const overlap = (a: Set<string>, b: Set<string>) =>
  [...a].filter((stem) => b.has(stem)).length / Math.sqrt(Math.max(1, a.size * b.size));
