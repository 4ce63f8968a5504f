import type { Draft } from '../../result.js';

// Before the first mark, this share of words in the quote tells a statement from the greeting.
const QUOTED_SHARE = 0.6;

const wordsOf = (text: string) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

function isQuoted(paragraph: string, quote: string): boolean {
  const [words, quoted] = [wordsOf(paragraph), new Set(wordsOf(quote))];
  return words.filter((word) => quoted.has(word)).length / words.length >= QUOTED_SHARE;
}

/** A draft's paragraphs, each with the citation that it rests on. Only the last of a long quote carries the mark. */
export function paragraphsOf({ text, citations }: Pick<Draft, 'text' | 'citations'>): { text: string; n?: number }[] {
  const paragraphs = text.split('\n\n');
  // A statement has its mark at the end of a line; the list of sources, at the start.
  const marks = paragraphs.map((paragraph) => citations.find(({ n }) => `${paragraph}\n`.includes(` [${n}]\n`)));
  const first = paragraphs.findIndex(
    (paragraph, at) => marks[at] || isQuoted(paragraph, marks.find(Boolean)?.quote ?? ''),
  );
  return paragraphs.map((text, at) => ({ text, n: at < first ? undefined : marks.slice(at).find(Boolean)?.n }));
}
