import { Command, Option } from 'commander';
import { positiveInteger } from '../../arguments.js';
import { examples } from '../context.js';
import type { IngestFlags } from '../ingest/run.js';

export const command = new Command('ingest')
  .description('add or refresh articles from files, folders and sites')
  .argument('[location...]', 'a file, a folder, a URL or a sitemap; by default, the sources in the config')
  .option('--collection <name>', 'the collection to put them in')
  .option('--internal', 'let them inform your team, but never quote them in a draft')
  .option('--no-internal', 'undo an earlier --internal')
  .addOption(
    new Option('--replies', 'they are saved replies (macros, canned answers), to be drafted word for word').conflicts([
      'remove',
      'list',
    ]),
  )
  .option('--max-pages <count>', 'the most pages that a crawl fetches (default: 2000)', positiveInteger)
  .addOption(new Option('--remove', 'take these sources out instead').conflicts(['collection', 'internal', 'maxPages']))
  .addOption(
    new Option('--list', 'show what has been ingested').conflicts(['remove', 'collection', 'internal', 'maxPages']),
  )
  .option('--json', 'print JSON')
  .addHelpText(
    'after',
    `\nReads Markdown, MDX, HTML, text, PDF, Word, scans, CSV and Excel tables, and .jsonl of {_id, title, text, url}.\n${examples(
      'firstreply ingest ./articles',
      'firstreply ingest https://docs.example.com/help',
      'firstreply ingest ./runbooks --internal',
      'firstreply ingest --replies macros.csv',
    )}`,
  )
  .action(async (locations: string[], flags: IngestFlags, self: Command) => {
    await (await import('../ingest/run.js')).runIngest(locations, flags, self);
  });
