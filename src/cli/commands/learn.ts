import { Command } from 'commander';
import type { LearnSummary, Missing } from '../../classify/learn/learn.js';
import { describeError } from '../../errors.js';
import { type ColumnFlags, columnsOf, withColumnFlags } from '../column-flags.js';
import { examples, withApp } from '../context.js';
import { paint, print, printable, printJson } from '../terminal.js';

interface Flags extends ColumnFlags {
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
    .argument('<file...>', "a helpdesk's export (CSV, JSON or JSON Lines), an mbox, or a folder of mail"),
)
  .option('--category <name>', 'give every ticket in the files this category')
  .option('--json', 'print a line of JSON for each file')
  .addHelpText(
    'after',
    examples(
      'firstreply learn tickets.csv',
      'firstreply learn export.jsonl --category-column "Contact reason"',
      'firstreply learn refunds.mbox --category refund',
    ),
  )
  .action((files: string[], flags: Flags, self: Command) =>
    withApp(self, async ({ classifier, log }) => {
      for (const file of files) {
        try {
          const summary = await classifier.learn(file, { columns: columnsOf(flags), category: flags.category });
          (flags.json ? printJson : show)(summary);
          const { problems } = summary;
          for (const problem of problems.slice(0, PROBLEMS_SHOWN)) log.warn(problem);
          if (problems.length > PROBLEMS_SHOWN) log.warn(`${problems.length - PROBLEMS_SHOWN} more could not be read.`);
          if (problems.length > 0) process.exitCode = 1;
        } catch (error) {
          if (files.length === 1) throw error;
          log.warn(describeError(error));
          process.exitCode = 1;
        }
      }
    }),
  );

function show({ file, columns, added, updated, unchanged, empty, ...held }: LearnSummary): void {
  const listed = (counts: Record<string, number>) =>
    Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${count.toLocaleString('en')} ${what}` : []));
  const others = listed({ updated, 'already known': unchanged, 'without text': empty });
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
