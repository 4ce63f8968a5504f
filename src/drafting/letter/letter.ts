import type { ReplySettings } from '../../config/reply.js';
import type { Span } from '../../knowledge/structure/block.js';
import type { Citation, Draft } from '../../result.js';
import { pageAt } from '../../retrieval/index/indexed-chunk.js';
import { type Segment, sourceText } from '../../retrieval/segments/segments.js';
import { withoutPlantedInstructions } from '../verify/planted.js';
import { namesConcession } from '../verify/promises.js';
import { type Addressee, framed } from './frame.js';
import { type Phrases, phrasesFor } from './phrases.js';

/** A part of a reply, and the span of a segment that it rests on. */
export interface Statement extends Span {
  text: string;
  /** What follows the citation mark, such as a command that must be safe to copy. */
  after?: string;
  segment: Segment;
}

export interface Body {
  mode: Draft['mode'];
  language: string | null;
  statements: Statement[];
  /** The questions that are left to a person. Null stands for one that cannot be named. */
  open: (string | null)[];
  /** A chat model's, in place of the stock one. */
  opening?: string;
  /** In place of the team's, when that is in another language. */
  frame?: Pick<ReplySettings, 'greeting' | 'signOff'>;
}

export interface Letter {
  draft: Draft;
  /** The row in `documents` behind each citation. */
  citedDocuments: number[];
}

export function writeLetter(body: Body, to: Addressee, reply: ReplySettings): Letter {
  const phrases = phrasesFor(body.language);
  const { paragraphs, citations, citedDocuments } = contentOf(body, reply);
  const text = framed([body.opening ?? phrases.opening[to.tone], ...paragraphs], {
    to,
    phrases,
    reply: { ...reply, ...body.frame },
  });
  return { draft: { mode: body.mode, text, citations }, citedDocuments };
}

/** The statements with their marks, what is left open, and the sources, numbered from `firstNumber`. */
export function contentOf(body: Body, reply: ReplySettings, firstNumber = 1) {
  const phrases = phrasesFor(body.language);
  const citations: Citation[] = [];
  const citedDocuments: number[] = [];
  const articles = [...new Set(body.statements.map(({ segment }) => segment.best.chunk.documentId))];

  const paragraphs = body.statements.map((statement) => {
    const { documentId } = statement.segment.best.chunk;
    // A number stands for an article, so the quotes of one article share it.
    const citation = citationOf(statement, firstNumber + articles.indexOf(documentId));
    const { n, start, end, quote } = citation;
    if (!citations.some((it) => it.n === n && it.start === start && it.end === end)) {
      citations.push(citation);
      citedDocuments.push(documentId);
    }
    const mark = reply.sources === 'numbered' ? ` [${n}]` : '';
    return `${withoutOwnMarks(statement.text, quote)}${mark}${statement.after ?? ''}`;
  });
  const sources = reply.sources === 'none' ? [] : sourceLines(citations, reply.sources === 'numbered');

  const list = sources.length > 0 ? [phrases.sources[sources.length > 1 ? 1 : 0], ...sources].join('\n') : '';
  return { paragraphs: [...paragraphs, whatIsLeft(body.open, phrases), list], citations, citedDocuments };
}

function citationOf({ segment, start, end }: Statement, n: number): Citation {
  const { chunk } = segment.best;
  const { document, version, title, url } = chunk;
  const source = sourceText(segment);
  const quote = source.text.slice(start - source.start, end - source.start);
  return { n, document, version, title, url, page: pageAt(chunk, start), quote, start, end };
}

/** An article's footnote mark goes, and any other "[1]" of its own becomes "(1)". Code, such as `argv[1]`, stays. */
function withoutOwnMarks(text: string, quote: string): string {
  const code = quote.match(/```[\s\S]*?```|`[^`\n]+`|^(?: {4}|\t).*/gm)?.join('\n') ?? '';
  return text.replace(/(?<![\w\])])(?:\[\d{1,3}\])+/g, (marks, at: number) => {
    if (code.includes(marks)) return marks;
    return /[.,;:!?]/.test(text[at - 1] ?? '') ? '' : marks.replaceAll('[', '(').replaceAll(']', ')');
  });
}

function sourceLines(citations: Citation[], numbered: boolean): string[] {
  return [...new Set(citations.map(({ n }) => n))].map((n) => {
    const own = citations.filter((citation) => citation.n === n);
    const pages = [...new Set(own.flatMap(({ page }) => page ?? []))];
    const place = `${pages.length > 0 ? `, p. ${pages.join(', ')}` : ''}${own[0]?.url ? `: ${own[0].url}` : ''}`;
    return `${numbered ? `[${n}]` : '-'} ${own[0]?.title}${place}`;
  });
}

/** One sentence, however many questions are left. */
function whatIsLeft(open: Body['open'], phrases: Phrases): string {
  if (open.length === 0) return '';
  const [question, ...others] = new Set(open);
  const canName = question && others.length === 0 && canRepeat(question);
  return canName ? phrases.open.replace('{question}', () => question) : phrases.rest;
}

/** The customer's words go into a draft only if they could not pass for our own link, sum or promise. */
const canRepeat = (question: string) =>
  question.length <= 140 &&
  /^[\p{L}\p{M} ,'’()¿-]+[?？]$/u.test(question) &&
  !namesConcession(question) &&
  withoutPlantedInstructions(question) !== '';
