import { isAbsolute, relative } from 'node:path';
import { describeError } from '../../errors.js';
import type { Skipped } from '../../knowledge/article.js';
import type { IngestSummary } from '../../knowledge/ingest.js';
import type { Knowledge } from '../../knowledge/knowledge.js';
import { paint, print, printable, printJson } from '../terminal.js';

const COUNTS = ['added', 'updated', 'unchanged', 'removed'] as const;
const NAMES_SHOWN = 4;
const FAILURES_SHOWN = 30;

const number = (count: number) => count.toLocaleString('en');
const held = ({ added, updated, unchanged }: IngestSummary) => added + updated + unchanged;

export function counted(count: number, replies = false): string {
  const [one, many] = replies ? ['saved reply', 'saved replies'] : ['article', 'articles'];
  return `${number(count)} ${count === 1 ? one : many}`;
}

export function totals(summaries: IngestSummary[]) {
  const names = [...COUNTS, 'embedded'] as const;
  return Object.fromEntries(names.map((name) => [name, summaries.reduce((sum, each) => sum + each[name], 0)]));
}

export function showSummary(summary: IngestSummary, replies: boolean): void {
  const changes = COUNTS.filter((name) => summary[name] > 0).map((name) => `${number(summary[name])} ${name}`);
  const detail = changes.length > 0 ? ` (${changes.join(', ')})` : '';
  print(`${paint('bold', shortName(summary.source))}: ${counted(held(summary), replies)}${detail}`);
  for (const [reason, keys] of byReason(summary.skipped)) {
    const more = keys.length > NAMES_SHOWN ? ` and ${number(keys.length - NAMES_SHOWN)} more` : '';
    print(paint('dim', printable(`  Left out (${reason}): ${keys.slice(0, NAMES_SHOWN).join(', ')}${more}`)));
  }
}

/** What went wrong with a source that was read, a line for each. */
export function faultsOf(summary: IngestSummary, replies: boolean): string[] {
  const failures = summary.skipped.filter(({ failed }) => failed);
  const lines = failures
    .slice(0, FAILURES_SHOWN)
    .map(({ key, reason }) => (reason.includes(key) ? reason : `${key}: ${reason}`));
  if (failures.length > FAILURES_SHOWN)
    lines.push(`${number(failures.length - FAILURES_SHOWN)} more could not be read. --json lists them all.`);
  if (lines.length > 0 || held(summary) > 0) return lines;
  if (replies)
    return [
      `${shortName(summary.source)} holds no saved replies. Give a sheet with "title" and "text", or a file for each.`,
    ];
  return [`${shortName(summary.source)} holds no articles. "firstreply ingest --help" lists what can be read.`];
}

export function showError(error: unknown): void {
  process.stderr.write(`${paint('red', 'Error:', process.stderr)} ${printable(describeError(error))}\n`);
}

export function showSources(sources: Awaited<ReturnType<Knowledge['listSources']>>, json = false): void {
  if (json) printJson({ sources });
  else if (sources.length === 0) print('Nothing has been ingested yet.');
  for (const { name, documents: count, collection, internal, replies, refreshedAt } of json ? [] : sources) {
    const read = refreshedAt && `read ${refreshedAt.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
    const notes = [counted(count, replies), collection && `collection ${collection}`, internal && 'internal', read];
    print(`${paint('bold', printable(name))}: ${notes.filter(Boolean).join(', ')}`);
  }
}

function byReason(skipped: Skipped[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const { key, reason } of skipped.filter(({ failed }) => !failed)) {
    const kind = reason.replace(/ of https?:\S+$|\.$/, '');
    const keys = groups.get(kind) ?? [];
    groups.set(kind, keys);
    keys.push(key);
  }
  return groups;
}

function shortName(source: string): string {
  const path = isAbsolute(source) ? relative('.', source) || '.' : source;
  return printable(path.startsWith('..') ? source : path);
}
