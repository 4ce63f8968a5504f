import { contentStems } from '../../src/ranking/stems.js';

/** A text's distinct stemmed terms, without those that the question already had. */
export function termsBeyond(question: string, text: string): Set<string> {
  const asked = new Set(contentStems(question));
  return new Set(contentStems(text).filter((stem) => !asked.has(stem)));
}

/** The share of the reference's terms, beyond the question's own, that the answer holds. NaN if it adds none. */
export function answerWords(question: string, reference: string, answer: string): number {
  const wanted = [...termsBeyond(question, reference)];
  const held = new Set(contentStems(answer));
  return wanted.filter((term) => held.has(term)).length / wanted.length;
}
