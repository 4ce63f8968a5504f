import { Command } from 'commander';
import type { LearnSummary, Missing } from '../../classify/learn/learn.js';
import { describeError, UsageError } from '../../errors.js';
import { type ColumnFlags, columnsOf, withColumnFlags } from '../column-flags.js';
import { examples, withApp } from '../context.js';
import { paint, print, printable, printJson } from '../terminal.js';

interface Flags extends ColumnFlags {
  from?: string;
  category?: string;
  json?: boolean;
}

const PROBLEMS_SHOWN = 10;
const GOING_WITHOUT: Record<Missing, string> = {
  categories: 'No categories, so it does not teach the classifier.',
  replies: 'No replies, so it does not teach which article answers what.',
  links: 'No reply has a link, so replies are matched to articles by their words alone.',
  dates: 'No dates, so its order is taken for the order in time.',
};

export const command = withColumnFlags(
  new Command('learn')
    .description('learn categories, priorities and replies from past tickets')
    .argument('[file...]', "a helpdesk's export (CSV, JSON or JSON Lines), an mbox, or a folder of mail"),
)
  .option('--from <mailbox>', 'fetch them from a mailbox: its address, or "mailbox" for all that are set up')
  .option('--category <name>', 'give every ticket in the files this category')
  .option('--json', 'print a line of JSON for each file or mailbox')
  .addHelpText(
    'after',
    examples(
      'firstreply learn tickets.csv',
      'firstreply learn --from support@example.com',
      'firstreply learn export.jsonl --category-column "Contact reason"',
      'firstreply learn refunds.mbox --category refund',
    ),
  )
  .action(async (files: string[], flags: Flags, self: Command) => {
    await checkCall(files, flags);
    await withApp(self, async ({ classifier, mailboxes, log }) => {
      const options = { columns: columnsOf(flags), category: flags.category };
      const loads = [
        ...files.map((file) => () => classifier.learn(file, options)),
        ...(flags.from === undefined ? [] : mailboxes.named(flags.from)).map(
          (mailbox) => () => mailboxes.learn(mailbox),
        ),
      ];
      for (const load of loads) {
        try {
          const summary = await load();
          (flags.json ? printJson : show)(summary);
          const { problems } = summary;
          for (const problem of problems.slice(0, PROBLEMS_SHOWN)) log.warn(problem);
          if (problems.length > PROBLEMS_SHOWN) log.warn(`${problems.length - PROBLEMS_SHOWN} more could not be read.`);
          if (problems.length > 0) process.exitCode = 1;
        } catch (error) {
          if (loads.length === 1) throw error;
          log.warn(describeError(error));
          process.exitCode = 1;
        }
      }
    });
  });

async function checkCall(files: string[], { from, ...flags }: Flags): Promise<void> {
  if (from === undefined) {
    if (files.length === 0)
      throw new UsageError('There is nothing to learn from', 'Name a file, or a mailbox with --from.');
    return;
  }
  const { helpdeskNames } = await import('../../config/helpdesks.js');
  if (helpdeskNames.some((name) => name === from.toLowerCase().replace(' ', ''))) {
    throw new UsageError(
      `--from reads mailboxes, and ${from} is a helpdesk`,
      'Export its tickets, and give learn that file.',
    );
  }
  if (files.length === 0 && (flags.category || Object.keys(columnsOf(flags)).length > 0)) {
    throw new UsageError('--category and the column flags are for files', 'Leave them out with --from.');
  }
}

function show({ file, columns, added, updated, unchanged, forgotten, empty, ...held }: LearnSummary): void {
  const listed = (counts: Record<string, number>) =>
    Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${count.toLocaleString('en')} ${what}` : []));
  const others = listed({ updated, 'already known': unchanged, forgotten, 'without text': empty });
  print(`${paint('bold', printable(file))}: ${[`${added.toLocaleString('en')} added`, ...others].join(', ')}`);
  const having = listed({
    [`with a category (${held.categories} different)`]: held.withCategory,
    'with a priority': held.withPriority,
    'with a reply': held.withReply,
    'with a link in the reply': held.withLink,
    'with a date': held.withDate,
  });
  if (having.length > 0) print(`  ${having.join(', ')}`);
  const missing = held.missing.filter((what) => what !== 'links' || held.withReply > 0);
  for (const what of missing) print(`  ${GOING_WITHOUT[what]}`);
  const taken = Object.entries(columns).map(([field, column]) => `${field} from "${column}"`);
  if (taken.length > 0) print(paint('dim', printable(`  Took ${taken.join(', ')}`)));
}
