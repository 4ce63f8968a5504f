import { Command, InvalidArgumentError, Option } from 'commander';
import { positiveInteger } from '../../arguments.js';
import type { Evidence } from '../../result.js';
import type { PastTicket } from '../../retrieval/past-tickets.js';
import type { SearchOptions } from '../../retrieval/retriever.js';
import { examples, withApp } from '../context.js';
import { indent, paint, print, printable, printJson } from '../terminal.js';

type Options = Omit<SearchOptions, 'collections'> & { collection?: string[]; tickets?: boolean; json?: boolean };

const EXCERPT_SIZE = 600;

export const command = new Command('search')
  .description('find the passages of your articles that answer a query, or past tickets like it')
  .argument('<query...>', 'words, "quoted phrases" and -exclusions')
  .option('-k <count>', 'how many to show', positiveInteger, 5)
  .addOption(
    new Option('--mode <method>', 'how to search').choices(['hybrid', 'keywords', 'vectors']).default('hybrid'),
  )
  .addOption(
    new Option('--tickets', 'search past tickets instead').conflicts([
      'collection',
      'source',
      'type',
      'language',
      'since',
    ]),
  )
  .option('--collection <name>', 'only this collection; may be repeated', (name, names: string[] = []) => [
    ...names,
    name,
  ])
  .option('--source <name>', 'only this source, as "ingest" named it')
  .option('--type <type>', 'only articles read from this type, such as pdf')
  .option('--language <code>', 'only articles in this language, such as de')
  .option('--since <date>', 'only articles dated this day or later', day)
  .option('--json', 'print JSON')
  .addHelpText(
    'after',
    examples('firstreply search "how do I get a refund"', `firstreply search '"credit note" -draft' -k 3`),
  )
  .action((words: string[], { collection, tickets, json, ...options }: Options, self: Command) =>
    withApp(self, async (app) => {
      const query = words.join(' ');
      const found = tickets
        ? await app.searchTickets(query, options)
        : await app.search(query, { ...options, collections: collection });
      if (json) return printJson(found);
      const entries = 'tickets' in found ? found.tickets.map(showTicket) : found.evidence.map(showEvidence);
      print(entries.join('\n\n') || 'Nothing found.');
    }),
  );

function day(text: string): Date {
  if (/^\d{4}-\d\d-\d\d/.test(text) && !Number.isNaN(Date.parse(text))) return new Date(text);
  throw new InvalidArgumentError('Give a date such as 2026-03-01.');
}

function showEvidence({ title, document, url, page, score, text, internal }: Evidence, at: number): string {
  return entry(at, title, [score.toFixed(2), url ?? document, page && `page ${page}`, internal && 'internal'], text);
}

const showTicket = ({ id, subject, from, category, text }: PastTicket, at: number) =>
  entry(at, subject || '(no subject)', [category, from, id], text);

function entry(at: number, title: string, details: unknown[], text: string): string {
  const excerpt = text.length > EXCERPT_SIZE ? `${text.slice(0, EXCERPT_SIZE).replace(/\S*$/, '')}…` : text;
  return [
    paint('bold', printable(`${at + 1}. ${title}`)),
    paint('dim', printable(`   ${details.filter(Boolean).join(' · ')}`)),
    indent(excerpt.replace(/\n\s*\n/g, '\n'), '   '),
  ].join('\n');
}
