import { cut } from '../files/text.js';
import type { Result } from '../result.js';
import { indent, paint, print, printable, printJson } from './terminal.js';

type Done = Extract<Result, { status: 'done' }>;

const PRIORITY_STYLES = { urgent: 'red', high: 'yellow', normal: 'reset', low: 'dim' } as const;
const NEAREST_ARTICLES = 3;
const EXCERPT_LENGTH = 240;

const oneLine = (text: string) => printable(text).replace(/\s+/g, ' ').trim();
const percent = (share: number) => `${Math.round(share * 100)}%`;
const shorten = (text: string, length: number) => (text.length > length ? `${cut(text, length - 1)}…` : text);
const dim = (text: string) => paint('dim', text);
const SEPARATOR = ' · ';

/** Prints a ticket's result in full, or as a line of JSON. */
export function showResult(result: Result, { json = false }: { json?: boolean } = {}): void {
  (json ? printJson : showInFull)(result);
}

function showInFull(result: Result): void {
  const excerpt = shorten(oneLine(result.text), EXCERPT_LENGTH);
  print(paint('bold', shorten(oneLine(result.subject), 100) || '(no subject)'));
  print(dim(oneLine([result.from, result.source.ref].filter(Boolean).join(SEPARATOR))));
  if (excerpt && result.action !== 'ignore') print(dim(indent(excerpt, '  > ')));
  if (result.status === 'done') showTriage(result);
  else if (result.status === 'failed') print(paint('red', indent(`Failed: ${result.error}`, '  ')));
  else print('  Waiting to be triaged');
  print();
}

function showTriage(result: Done): void {
  print(`  ${verdict(result).join(dim(SEPARATOR))}`);
  for (const warning of result.warnings) print(paint('yellow', indent(`! ${warning}`, '  ')));
  for (const note of [...result.reasons, ...result.provenance.degraded]) print(dim(indent(note, '  ')));
  if (result.draft) {
    print();
    print(indent(result.draft.text, `  ${dim('│')} `));
  } else if (result.action === 'needs_human' && result.evidence.length > 0) {
    const titles = [...new Set(result.evidence.map(({ title }) => title))].slice(0, NEAREST_ARTICLES);
    print(dim(indent(`Nearest articles: ${titles.join('; ')}`, '  ')));
  }
  if (result.holdingReply) {
    print();
    print(dim('  Holding reply:'));
    print(indent(result.holdingReply, `  ${dim('│')} `));
  }
}

function verdict(result: Done): string[] {
  if (result.action === 'ignore') return [dim(outcomeOf(result))];
  const best = result.categories.find(({ name }) => name === result.category);
  const guess = result.categories[0] ? ` (perhaps ${oneLine(result.categories[0].name)})` : '';
  return [
    result.draft && result.action === 'reply'
      ? paint('green', `Draft ready (${percent(result.confidence)})`)
      : paint('yellow', 'Needs a person'),
    result.category
      ? `${paint('cyan', oneLine(result.category))}${best ? ` (${percent(best.confidence)})` : ''}`
      : `no category${guess}`,
    paint(PRIORITY_STYLES[result.priority], `${result.priority} priority`),
    ...(result.requestType === 'other' ? [] : [result.requestType]),
    ...(result.sentiment === 'neutral' ? [] : [result.sentiment]),
    ...(result.team ? [`for ${oneLine(result.team)}`] : []),
  ];
}

function outcomeOf(result: Result): string {
  if (result.status !== 'done') return result.status;
  return { reply: 'drafted', needs_human: 'needs a person', ignore: 'ignored' }[result.action];
}

// Swedish writes dates as ISO 8601 does.
const localTime = (instant: string) => new Date(instant).toLocaleString('sv').slice(0, 16);

/** A ticket as one line of a list. */
export function resultLine(result: Result): string {
  const column = (text: string | null, width: number) => shorten(oneLine(text ?? '-'), width).padEnd(width);
  const priority = column(result.priority, 6);
  return [
    dim(`${result.id.slice(0, 8)}  ${localTime(result.receivedAt)}`),
    paint(result.status === 'failed' ? 'red' : 'reset', column(outcomeOf(result), 14)),
    paint(PRIORITY_STYLES[result.priority ?? 'low'], priority),
    column(result.category, 16),
    column(result.from, 24),
    shorten(
      oneLine(result.subject || result.text || result.source.ref),
      Math.max(30, (process.stdout.columns || 140) - 97),
    ),
  ].join('  ');
}

/** Counts results as they pass, for a closing line such as "12 tickets: 9 drafted, 2 need a person, 1 ignored". */
export class Tally {
  readonly #counts = new Map<string, number>();
  total = 0;

  add(result: Result): void {
    this.total++;
    this.#counts.set(outcomeOf(result), (this.#counts.get(outcomeOf(result)) ?? 0) + 1);
  }

  get failed(): number {
    return this.#counts.get('failed') ?? 0;
  }

  toString(): string {
    const parts = [...this.#counts]
      .sort(([, a], [, b]) => b - a)
      .map(([outcome, count]) => `${count} ${count > 1 ? outcome.replace('needs', 'need') : outcome}`);
    return `${this.total} ticket${this.total === 1 ? '' : 's'}${this.total > 0 ? `: ${parts.join(', ')}` : ''}`;
  }
}
