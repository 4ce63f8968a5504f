import { sentencesOf } from '../../knowledge/structure/sentences.js';
import { CLOSING, GREETING } from '../../messages/greetings.js';
import { contentStems } from '../../ranking/stems.js';
import { codesIn } from './codes.js';

/** A message without its greeting and small talk: what there is to search for. */
export interface Request {
  /** Empty when the subject says nothing, as "Quick question" does. */
  subject: string;
  sentences: string[];
  /** The sentences that ask for something in particular. */
  questions: string[];
  /** Error codes and the like, which must match whole. */
  codes: string[];
  /** Messages that the customer quoted. */
  quoted: string[];
  /** The opening of its attachments' text. */
  attached?: string;
}

// What a ticket is about is said near its start, and what it asks often at its end; between them lie pasted logs.
const HEAD_SIZE = 4000;
const TAIL_SIZE = 1000;

const REPLY_MARKS = /^(?:(?:re|fwd?|aw|wg|sv|tr|rv|urgent)\s*[:!]\s*|\[[^\]]{0,30}\]\s*)+/i;
const OPENING = new RegExp(
  String.raw`^(?:${GREETING}|morning|afternoon|evening)(?:(?: [\p{L}/.]+){0,3}\s*(?:[,!:]+|\n|$)|(?: there| all| team| guys)?[ .-]+)\s*`,
  'iu',
);
// Looser than the rule for a signature, since what it drops is only left out of the search.
const CLOSING_LINE = new RegExp(
  String.raw`^[-\s]*(?:(?:with |many |kind(?:est)? |best |warm(?:est)? )*(?:${CLOSING}|thank|thx|ta|wishes)(?: (?:so much|a lot|again|in advance))?|sent from my .{1,30})(?:[,.!]+(?: [\p{L}.]+){0,2})?[.!]*\s*$`,
  'iu',
);
const ASKS =
  /[?？]|\b(?:how (?:do|can|to|much|many|long|would|should)|is there|is it possible|(?:can|could|do|should) (?:i|we|you)|(?:what|where|when|why|which) (?:is|are|do|does|can|should)|(?:i|we)(?: would|'d) like|(?:i|we) (?:need|want) to|wondering)\b/i;
// Customers do not always begin a sentence with a capital.
const UNCAPITALISED_START = /(?<=\w{2}[.!?])(?<!\b(?:etc|vs|approx|incl)\.) (?=\p{Ll})/u;
const QUOTED = /["“]([^"“”\n]{8,200})["”]/g;

/** Words that any ticket might use, whatever it is about. */
const SMALL_TALK = new Set(
  contentStems(`advance advice advise anybody anyone anything appreciate appreciated asap assist assistance cause couple
  experience few fix get give going greatly guys happen happening hello help hey hi hope idea ideas immediately input
  inquiry inquiring enquiry issue kindly know let like lol mean means much need ok okay please pls plz possible problem query question
  quick really request resolve rush solution solve somebody someone something suggest suggestion support tell thank
  thanks thing think thought thx two understand urgent want way well wondering workaround wrong`),
);

/** A text's stems that say what it is about. */
export const topicStems = (text: string) => contentStems(text).filter((stem) => !SMALL_TALK.has(stem));

export function readRequest(message: { subject: string; text: string }): Request {
  const title = message.subject.trim().replace(REPLY_MARKS, '').slice(0, 400);
  const subject = topicStems(title).length > 0 ? title : '';
  const all = paragraphsOf(withoutGreetingOrClosing(abridged(message.text)))
    .flatMap(sentencesOf)
    .flatMap((it) => it.split(UNCAPITALISED_START));
  const sentences = all.filter((sentence) => topicStems(sentence).length > 0 && sentence !== subject);
  const whole = [subject, ...sentences].join('\n');
  return {
    subject,
    sentences,
    questions: sentences.filter((sentence) => sentence.length <= 400 && ASKS.test(sentence)),
    codes: codesIn(whole),
    quoted: [...new Set(Array.from(whole.matchAll(QUOTED), ([, words = '']) => words))],
  };
}

export const wholeText = ({ subject, sentences }: Request) => [subject, ...sentences].filter(Boolean).join(' ');

function abridged(text: string): string {
  if (text.length <= HEAD_SIZE + TAIL_SIZE) return text;
  return `${text.slice(0, HEAD_SIZE)}\n\n${text.slice(-TAIL_SIZE)}`.replace(/\p{Surrogate}/gu, '');
}

function withoutGreetingOrClosing(text: string): string {
  const lines = text.trim().replace(OPENING, '').split('\n');
  const closing = lines.findLastIndex(
    (line, at) => at > 0 && (CLOSING_LINE.test(line.slice(0, 80)) || /^--\s*$/.test(line)),
  );
  // A signature is a few short lines that ask nothing; anything else after the closing is a postscript.
  const isSignature = (line: string) => line.length < 70 && !ASKS.test(line);
  const kept =
    closing > 0 && lines.length - closing < 12
      ? [...lines.slice(0, closing), ...lines.slice(closing + 1).filter((line) => !isSignature(line))]
      : lines;
  return kept.join('\n').replace(/\n\n[- ]*\p{Lu}[\p{L}.]*(?: \p{Lu}[\p{L}.]*){0,2}\s*$/u, '');
}

/** Joins the lines that a mail client wrapped. */
const paragraphsOf = (text: string) =>
  text
    .replace(/(?<=[^\n]{50})\n(?=[^\n])(?![ \t]*(?:[-*•]|\d+[.)]) )/g, ' ')
    .split('\n')
    .map((line) =>
      line
        .replace(/\s+/g, ' ')
        .replace(/^ ?(?:[-*•]|\d{1,2}[.)]) /, '')
        .trim(),
    )
    .filter(Boolean);
