import { Command } from 'commander';
import { withReportFlags } from '../../../eval/report/flags.js';
import type { TrialFlags } from '../../../eval/trial/flags.js';
import { positiveInteger } from '../../arguments.js';
import { UsageError } from '../../errors.js';
import { type ColumnFlags, columnsOf, withColumnFlags } from '../column-flags.js';
import { examples, settingsFor } from '../context.js';
import { terminalLog } from '../terminal.js';

interface Flags extends TrialFlags, ColumnFlags {
  train?: string;
  test?: string;
  outOfScope?: string;
  folds?: number;
}

const DEFAULT_FOLDS = 5;

const labels = new Command('labels')
  .description('score the categories: accuracy, ranking, calibration and confusions')
  .argument('[file]', 'labelled tickets, as for learn, to be split into folds')
  .option('--folds <count>', `how many parts to split the file into (default: ${DEFAULT_FOLDS})`, positiveInteger)
  .option('--train <file>', 'tickets to learn from; without it, only names and descriptions are known')
  .option('--test <file>', 'tickets to classify')
  .option('--out-of-scope <file>', 'texts that belong to no category')
  .option('--cache-dir <folder>', "where embeddings and model replies are kept (default: the user's cache folder)")
  .option('--no-cache', 'compute everything afresh');

export const command = withReportFlags(withColumnFlags(labels, ['text', 'category']))
  .addHelpText(
    'after',
    examples(
      'firstreply eval labels tickets.csv',
      'firstreply eval labels --train old.csv --test new.csv --min accuracy=0.8',
    ),
  )
  .action(async (file: string | undefined, flags: Flags, self: Command) => {
    const { train, outOfScope } = flags;
    const test = file ?? flags.test;
    if (!test || (file ? train || flags.test : flags.folds)) {
      throw new UsageError('Cannot tell what to test on', 'Give one file to split into folds, or --train and --test.');
    }
    if (flags.folds === 1) throw new UsageError('One fold leaves nothing to learn from', 'Give --folds 2 or more.');
    const { evaluateLabels } = await import('../../../eval/labels/evaluate.js');
    const { finish } = await import('../../../eval/report/finish.js');
    const folds = file ? (flags.folds ?? DEFAULT_FOLDS) : undefined;
    const trial = { settings: await settingsFor(self), log: terminalLog(), flags };
    await finish(await evaluateLabels({ train, test, folds, outOfScope, columns: columnsOf(flags) }, trial), flags);
  });
