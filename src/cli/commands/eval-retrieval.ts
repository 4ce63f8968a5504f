import { Command } from 'commander';
import { type TrialFlags, withTrialFlags } from '../../../eval/trial/flags.js';
import { positiveInteger } from '../../arguments.js';
import { examples, settingsFor } from '../context.js';
import { terminalLog } from '../terminal.js';

export const command = withTrialFlags(
  new Command('retrieval')
    .description('score how well the right articles are found: nDCG@10, recall and MRR')
    .argument('<questions>', 'a folder in BEIR layout, or a file of questions with their sources')
    .option('--limit <count>', 'take only the first questions', positiveInteger),
)
  .addHelpText(
    'after',
    examples(
      'firstreply eval retrieval ./beir/scifact --min ndcg@10=0.7',
      'firstreply eval retrieval questions.yaml --kb ./articles --ablate',
    ),
  )
  .action(async (path: string, flags: TrialFlags, self: Command) => {
    const { evaluateRetrieval } = await import('../../../eval/retrieval.js');
    const { finish } = await import('../../../eval/report/finish.js');
    const trial = { settings: await settingsFor(self), log: terminalLog(), flags };
    await finish(await evaluateRetrieval(path, trial), flags);
  });
