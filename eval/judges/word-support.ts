import { clausesOf, isNegated, sentencesOf } from '../../src/drafting/verify/clauses.js';
import type { Embedder } from '../../src/models/types.js';
import { contentStems } from '../../src/ranking/stems.js';

const COURTESY = new Set(
  contentStems(`hello hi dear thanks thank sorry apologies please glad happy hope help hear trouble inconvenience
  reaching contacting writing let know question regards best kind yes sure unfortunately understand frustrating
  feel free anything else need patience`),
);

// Fitted on people's ratings of faithfulness; docs/evaluation.md has the method.
const DISTANCE_WEIGHT = 2;
const NAME_WEIGHT = 2;
/** Added to a sentence's length, since one new word in three says less than five in fifteen. */
const BENEFIT_OF_DOUBT = 5;
const MOST_DOUBT = 0.95;
/** Further than this from every source sentence, a sentence is about something else. */
const UNRELATED = 0.6;

const NAME = /(?<=[\p{Ll},] ["“]?)\p{Lu}[\p{L}\p{N}]+/gu;
const LEAD_IN = /:[\s*]*$|^\s*#/;

export interface Claim {
  text: string;
  sources: string;
  /** The customer's words that it may repeat. */
  request: string;
}

const stemsOf = (text: string) => [...new Set(contentStems(text))].filter((stem) => !COURTESY.has(stem));

/** For each claim, one minus its cosine with the nearest sentence of its sources. */
export async function distancesFromSources(claims: readonly Claim[], embedder: Embedder): Promise<number[]> {
  const texts = [...new Set(claims.flatMap(({ text, sources }) => [text, ...sentencesOf(sources)]))];
  const embedded = await embedder.embed(texts, 'passage');
  const vectors = new Map(texts.map((text, i) => [text, embedded[i]]));
  const cosine = (a?: Float32Array, b?: Float32Array) => a?.reduce((sum, x, i) => sum + x * (b?.[i] ?? 0), 0) ?? 0;
  return claims.map(({ text, sources }) => {
    const likeness = sentencesOf(sources).map((sentence) => cosine(vectors.get(text), vectors.get(sentence)));
    return 1 - Math.max(0, ...likeness);
  });
}

/** Weighs the words and names that a claim adds to its sources, and its distance from them in meaning, if known. */
export function goesBeyondSources({ text, sources, request }: Claim, knownDistance?: number): boolean {
  const known = new Set([...contentStems(sources), ...contentStems(request)]);
  const added = (words: string) => stemsOf(words).filter((stem) => !known.has(stem)).length;
  const length = stemsOf(text).length;
  const novel = added(text);
  const names = added(
    text
      .replace(/\*\*[^*]+\*\*/g, '')
      .match(NAME)
      ?.join(' ') ?? '',
  );
  const distance = knownDistance ?? novel / Math.max(1, length);

  // A short sentence cannot gather much doubt, so these two catch "We ship overnight" and "You can use PayPal".
  const isUnrelated = length >= 2 && novel >= 0.6 * length && distance > UNRELATED;
  const hangsOnNewName = names > 0 && length <= BENEFIT_OF_DOUBT;
  const doubt = (novel + NAME_WEIGHT * names + DISTANCE_WEIGHT * distance * length) / (length + BENEFIT_OF_DOUBT);
  return doubt > MOST_DOUBT || ((isUnrelated || hangsOnNewName) && !LEAD_IN.test(text));
}

/** Whether a clause has the very words of a source's clause, and only one of the two says "not". */
export function reversesSource(text: string, sources: string): boolean {
  const stated = clausesOf(sources).map((clause) => ({ stems: new Set(stemsOf(clause)), negated: isNegated(clause) }));
  return clausesOf(text).some((clause) => {
    // A condition asserts nothing.
    if (/^\s*(?:if|unless|when)\b/i.test(clause)) return false;
    const words = stemsOf(clause).filter((stem) => !isNegated(stem));
    const alike = stated.filter(({ stems }) => words.every((word) => stems.has(word)));
    const reversed = alike.every(({ negated }) => negated !== isNegated(clause));
    return words.length >= 3 && reversed && alike.some(({ stems }) => stems.size <= words.length + 2);
  });
}
