import { CLOSING_LINE, GREETING } from '../../messages/greetings.js';
import { anyOf } from '../../messages/phrases.js';
import type { Span } from '../structure/block.js';
import { replacePlaceholders } from './placeholders.js';

// Placeholders are masked with these, since their own dots and commas end no greeting.
const MASK = { person: '\ue000', agent: '\ue001' };
// Teams greet more formally than customers do.
const FORMAL_GREETING = anyOf`
  howdy|liebe[rs]?|guten (?:tag|morgen|abend)|sehr geehrte[rs]?|bonsoir|ch[eè]re?|buen[oa]s (?:días|tardes)|estimad[oa]
  prezad[oa]|salve|buongiorno|gentile|beste|geachte|hej|cześć|dzień dobry|здравствуйте|привет`;
const ADDRESSEE = String.raw`(?: (?:(?:mrs?|ms|dr)\.|[^\s,!:.]+)){0,4}`;
const NAME_ON_ITS_LINE = String.raw`, [^\s,!:.]+(?= ?[,!:.]? *\n)`;
const OPENING = new RegExp(
  String.raw`^(?:(?:${GREETING}|${FORMAL_GREETING})(?:${NAME_ON_ITS_LINE}|, ${MASK.person}+|${ADDRESSEE})|${MASK.person}+(?= ?[,!:]))(?: ?[,!:.]+| [–—-](?= )|(?= *\n))\s*`,
  'iu',
);
/** Where a postscript begins. Below a sign-off, it counts as a part of that. */
export const POSTSCRIPT = /(?=\n+P\.? ?S\b)/;
const MAX_SIGN_OFF_LINES = 8;
const MAX_SIGNATURE_WORDS = 8;

/** Where a letter's own matter stands: after its greeting and before its sign-off, if it has them. */
export function bodyOf(letter: string): Span {
  const masked = replacePlaceholders(letter, ({ field, written }) =>
    (field === 'agent' ? MASK.agent : MASK.person).repeat(written.length),
  );
  const start = OPENING.exec(masked)?.[0].length ?? 0;
  const lines = [...(masked.slice(start).split(POSTSCRIPT)[0] ?? '').matchAll(/\S.*/g)];
  const texts = lines.map(([line]) => line.trim());
  const signOff = lines.find(
    (_, at) => at > 0 && at >= lines.length - MAX_SIGN_OFF_LINES && isSignOff(texts.slice(at)),
  );
  const end = signOff ? letter.slice(0, start + signOff.index).trimEnd().length : letter.length;
  return start < end ? { start, end } : { start: 0, end: letter.length };
}

function isSignOff([first = '', ...below]: string[]): boolean {
  if (!below.every(maySign)) return false;
  // "Thanks!" with no name below it is the letter's last sentence.
  if (CLOSING_LINE.test(first)) return below.length > 0 || !/^(?:many )?thank.*[.!]$/i.test(first);
  // "Thanks, Sam" is signed by Sam, and "Thanks, Ada!" is said to Ada.
  const [, closing = '', name = ''] = /^([^,]+), (.+)$/.exec(first) ?? [];
  return (
    (CLOSING_LINE.test(closing) && /^\P{Ll}.*[^.!]$/u.test(name) && maySign(name)) ||
    (below.length > 0 && /^[^,.:]+,$/.test(first) && wordCount(first) <= 5) ||
    new RegExp(`^(?:--$|[-–—~]? ?${MASK.agent})`, 'u').test(first) ||
    (below.length === 0 &&
      /^(?:[–—~] ?|-)\p{Lu}\p{L}+$|^(?:[-–—] ?)?\p{Lu}(?:\S* ){1,3}(?:[Tt]eam|Support)$/u.test(first))
  );
}

const wordCount = (line: string) => line.match(/\S*[\p{L}\p{N}]\S*/gu)?.length ?? 0;

/** A name, a job title or a telephone number, and no sentence or step. */
const maySign = (line: string) =>
  wordCount(line) <= MAX_SIGNATURE_WORDS && !/^\d+[.)] |\?$| \p{Ll}+ \p{Ll}+[.!:]$/u.test(line);
