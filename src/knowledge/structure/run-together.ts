/**
 * Text that was taken out of HTML carelessly has nothing between its blocks: "…on your siteEnabling checkoutGo to…".
 * Help center exports are often like this. The joins show where the paragraphs and headings were.
 */
import { tally } from '../../tally.js';
import type { Span } from './block.js';
import { sentenceSpans } from './sentences.js';

const SENTENCE_JOIN = /[\p{Ll})][.?!]\u00a0?\p{Lu}\p{Ll}*[ ,:'’]/gu;
const JOIN =
  /(?<=[\p{L})\d"”]\s?[.?!]\u00a0?|\p{Ll}:)(?=\p{Lu}\p{L}*[\s,:'’-])|(?<=[\p{Ll})])(?=\p{Lu}\p{Ll}*[\s,:'’-])/gu;
const MAX_HEADING = 110;

export function isRunTogether(text: string): boolean {
  const joins = text.match(SENTENCE_JOIN)?.length ?? 0;
  return joins > 0 && joins * 4 >= (text.match(/\n\s?\n/g)?.length ?? 0) * 3;
}

/** Returns a function that cuts one line of `text` at its joins. */
export function joinCutter(text: string): (line: Span) => (Span & { heading: boolean })[] {
  const counts = tally(text.toLowerCase().match(/\p{L}+/gu) ?? []);
  const isWord = (word: string) => counts.has(word.toLowerCase());

  /** Tells "siteEnabling" from a name such as "PayPal" or "iPhone". */
  function isJoin(at: number): boolean {
    const left = /\p{L}*$/u.exec(text.slice(Math.max(0, at - 30), at))?.[0] ?? '';
    const right = /^\p{L}*/u.exec(text.slice(at, at + 30))?.[0] ?? '';
    if (!left) return !/\b\p{L}\.$/u.test(text.slice(Math.max(0, at - 3), at));
    if (/^\p{Ll}{3,}$/u.test(left)) return true;
    const inLongerName = /^\p{Lu}/u.test(left) && /^\p{L}+ \p{Lu}/u.test(text.slice(at, at + 30));
    return !inLongerName && ((left.length > 1 && isWord(left)) || (left.length > 3 && isWord(right)));
  }

  return ({ start, end }) => {
    const cuts = Array.from(text.slice(start, end).matchAll(JOIN), (match) => start + match.index).filter(isJoin);
    return [...cuts, end].flatMap((cut, at) => {
      const piece = { start: cuts[at - 1] ?? start, end: cut };
      const raw = text.slice(piece.start, cut);
      // A block that ends without a full stop was a heading, or the question of a FAQ.
      const last = cut < end && !/[.!:]\s?$/.test(raw) ? sentenceSpans(raw).at(-1) : undefined;
      const isIntroduced = last?.start === 0 && /:\s*$/.test(text.slice(Math.max(0, piece.start - 4), piece.start));
      if (!last || isIntroduced || last.end - last.start > MAX_HEADING) return [{ ...piece, heading: false }];
      const split = piece.start + last.start;
      return [
        { start: piece.start, end: split, heading: false },
        { start: split, end: cut, heading: true },
      ];
    });
  };
}
