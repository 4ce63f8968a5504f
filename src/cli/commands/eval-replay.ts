import { Command } from 'commander';
import { withReportFlags } from '../../../eval/report/flags.js';
import { type TrialFlags, withCacheFlags } from '../../../eval/trial/flags.js';
import { positiveInteger } from '../../arguments.js';
import { type ColumnFlags, columnsOf, withColumnFlags } from '../column-flags.js';
import { examples, settingsFor } from '../context.js';
import { terminalLog } from '../terminal.js';

const replay = new Command('replay')
  .description('show what it would have drafted for past tickets, beside what the team sent')
  .argument('<history>', 'past tickets with their replies, as for learn')
  .option('--kb <path>', 'the articles, as for ingest (default: those that are ingested, which are only read)')
  .option('--limit <count>', 'replay this many of the newest (default: a fifth, up to 200)', positiveInteger);

export const command = withReportFlags(withCacheFlags(withColumnFlags(replay)))
  .addHelpText(
    'after',
    examples(
      'firstreply eval replay tickets.csv --html replay.html',
      'firstreply eval replay support.mbox --kb ./articles',
    ),
  )
  .action(async (path: string, flags: TrialFlags & ColumnFlags, self: Command) => {
    const { evaluateReplay } = await import('../../../eval/replay/evaluate.js');
    const { finish } = await import('../../../eval/report/finish.js');
    const trial = { settings: await settingsFor(self), log: terminalLog(), flags };
    await finish(await evaluateReplay(path, columnsOf(flags), trial), flags);
  });
