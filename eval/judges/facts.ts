import { searchWords } from '../../src/db/terms.js';
import { isNegated, sentencesOf } from '../../src/drafting/verify/clauses.js';
import { contentStems } from '../../src/ranking/stems.js';
import { reversesSource } from './word-support.js';

/** A fact of several words is still there when one in three is put another way, unless that one is a number. */
const ENOUGH_WORDS = 2 / 3;

/** Thousands separators go, so that 5,000 is 5000. */
const stemsOf = (text: string) => contentStems(text.replace(/(?<=\d),(?=\d{3})/g, ''));

function holds(passage: string, fact: string, share: number): boolean {
  const wanted = stemsOf(fact);
  if (wanted.length === 0) return ` ${searchWords(passage).join(' ')} `.includes(` ${searchWords(fact).join(' ')} `);
  const held = new Set(stemsOf(passage));
  const missing = wanted.filter((stem) => !held.has(stem));
  if (missing.some((stem) => /\d/.test(stem)) || (isNegated(fact) && !isNegated(passage))) return false;
  return wanted.length - missing.length >= share * wanted.length;
}

/** Whether the answer gives a fact, or one of its alternatives ("30 days or a month"), within two sentences. */
export function states(answer: string, fact: string): boolean {
  const passages = sentencesOf(answer).map((sentence, i, all) => `${sentence} ${all[i + 1] ?? ''}`);
  // In "the $5 cap" the sum is the fact, and the word only names it.
  const share = /[$€£%]/.test(fact) ? 1 / 2 : ENOUGH_WORDS;
  return fact.split(' or ').some((option) => passages.some((passage) => holds(passage, option, share)));
}

/** Stricter, for a forbidden fact: all its words in one sentence. */
export function statesOutright(answer: string, fact: string): boolean {
  return fact.split(' or ').some((option) => sentencesOf(answer).some((sentence) => holds(sentence, option, 1)));
}

const yesOrNo = (text: string) => /^\W*(yes|no)(?:[,.!]|$)/i.exec(text)?.[1]?.toLowerCase();

/** Each number with what it counts: a currency sign, a percent sign or the next word. */
function figuresIn(text: string): { value: string; unit: string }[] {
  return [...text.matchAll(/([$€£])?(\d+(?:[.,]\d+)*)(?: ?(%|\p{L}+))?/gu)].flatMap(
    ([, sign, value = '', word = '']) => {
      const unit = sign ?? (word === '%' ? word : contentStems(word)[0]);
      return unit ? [{ value: value.replaceAll(',', ''), unit }] : [];
    },
  );
}

/** Yes for no, "cannot" for "can", or 30 minutes for 60 minutes. */
export function contradicts(answer: string, reference: string): boolean {
  const [given, expected] = [figuresIn(answer), figuresIn(reference)];
  const alike = given.filter(({ unit }) => expected.some((figure) => figure.unit === unit));
  const otherFigures = alike.length > 0 && !alike.some(({ value }) => expected.some((it) => it.value === value));
  const opposed = new Set([yesOrNo(answer), yesOrNo(reference)].filter(Boolean)).size > 1;
  return otherFigures || opposed || reversesSource(answer, reference);
}
