import type { ReplySettings } from '../../config/reply.js';
import type { Span } from '../../knowledge/structure/block.js';
import type { Address } from '../../messages/message.js';
import type { Citation, Draft } from '../../result.js';
import { pageAt } from '../../retrieval/index/indexed-chunk.js';
import { type Segment, sourceText } from '../../retrieval/segments/segments.js';
import { withoutPlantedInstructions } from '../verify/planted.js';
import { namesConcession } from '../verify/promises.js';
import { phrasesFor } from './phrases.js';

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
}

export interface Letter {
  draft: Draft;
  /** The row in `documents` behind each citation. */
  citedDocuments: number[];
}

const NOT_A_PERSON =
  /\b(?:admin|accounts?|billing|contact|customer|dept|gmbh|help|inc|info|it|llc|ltd|mail|no-?reply|office|sales|service|support|team|the|user|webmaster)\b|[\d@:/]/i;

export function writeLetter(body: Body, to: Address | null, reply: ReplySettings): Letter {
  const phrases = phrasesFor(body.language);
  const citations: Citation[] = [];
  const citedDocuments: number[] = [];

  const paragraphs = body.statements.map((statement) => {
    const { documentId } = statement.segment.best.chunk;
    const isSame = (it: Citation, at: number) =>
      citedDocuments[at] === documentId && it.start === statement.start && it.end === statement.end;
    const n = citations.find(isSame)?.n ?? citations.push(citationOf(statement, citations.length + 1));
    citedDocuments[n - 1] = documentId;
    return `${statement.text}${reply.sources === 'numbered' ? ` [${n}]` : ''}${statement.after ?? ''}`;
  });
  const open = body.open.map((question) =>
    question && canRepeat(question) ? phrases.open.replace('{question}', () => question) : phrases.rest,
  );
  const sources = reply.sources === 'none' ? [] : sourceLines(citations, citedDocuments, reply.sources === 'numbered');

  const text = [
    greetingFor(reply.greeting ?? phrases.greeting, to),
    phrases.thanks,
    ...paragraphs,
    ...new Set(open),
    sources.length > 0 ? [phrases.sources[sources.length > 1 ? 1 : 0], ...sources].join('\n') : '',
    (reply.signOff ?? phrases.signOff).trim(),
  ];
  return { draft: { mode: body.mode, text: text.filter(Boolean).join('\n\n'), citations }, citedDocuments };
}

function citationOf({ segment, start, end }: Statement, n: number): Citation {
  const { chunk } = segment.best;
  const { document, version, title, url } = chunk;
  const source = sourceText(segment);
  const quote = source.text.slice(start - source.start, end - source.start);
  return { n, document, version, title, url, page: pageAt(chunk, start), quote, start, end };
}

function sourceLines(citations: Citation[], documents: number[], numbered: boolean): string[] {
  return [...new Set(documents)].map((document) => {
    const own = citations.filter((_, at) => documents[at] === document);
    const pages = [...new Set(own.flatMap(({ page }) => page ?? []))];
    const marks = numbered ? own.map(({ n }) => `[${n}]`).join('') : '-';
    const place = `${pages.length > 0 ? `, p. ${pages.join(', ')}` : ''}${own[0]?.url ? `: ${own[0].url}` : ''}`;
    return `${marks} ${own[0]?.title}${place}`;
  });
}

/** The customer's words go into a draft only if they could not pass for our own link, sum or promise. */
const canRepeat = (question: string) =>
  question.length <= 140 &&
  /^[\p{L}\p{M} ,'’()¿-]+[?？]$/u.test(question) &&
  !namesConcession(question) &&
  withoutPlantedInstructions(question) !== '';

function greetingFor(template: string, to: Address | null): string {
  const name = firstNameOf(to?.name ?? '');
  return (name ? template.replaceAll('{name}', name) : template.replace(/ ?\{name\}/g, '')).trim();
}

function firstNameOf(displayName: string): string | null {
  const name = displayName.replace(/ (?:via|from|at|[|(-]).*/, '').trim();
  if (NOT_A_PERSON.test(name)) return null;
  // Directories write "Lovelace, Ada".
  const given = /^[^\s,]+, ?(\S.*)/.exec(name)?.[1] ?? name;
  const first = /^(?!(?:mrs?|ms|dr|prof|herr|frau)\b)\p{L}[\p{L}\p{M}'’-]{1,24}(?= |$)/iu.exec(given)?.[0];
  if (!first) return null;
  const isOneCase = first === first.toLowerCase() || (first.length > 2 && first === first.toUpperCase());
  return isOneCase ? first.toLowerCase().replace(/^./u, (letter) => letter.toUpperCase()) : first;
}
