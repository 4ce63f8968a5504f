import { Command, Option } from 'commander';
import { type AnswerFlags, share, withTrialFlags } from '../../../eval/trial/flags.js';
import { positiveInteger } from '../../arguments.js';
import { examples, settingsFor } from '../context.js';
import { terminalLog } from '../terminal.js';

export const command = withTrialFlags(
  new Command('answers')
    .description('run the agent on questions, and grade each draft from 0 to 10 against a reference and rubric')
    .argument('<questions>', "a .json (as KITE's), .jsonl, .yaml or .csv file, or a folder in BEIR layout")
    .option('--limit <count>', 'take only the first questions', positiveInteger)
    .option('--drop-articles <share>', 'remove a seeded share of the articles, to see it hold back', share)
    .addOption(
      new Option('--judge <kind>', 'who grades; by default the chat model, if any').choices(['local', 'chat']),
    ),
)
  .addHelpText(
    'after',
    examples(
      'firstreply eval answers questions.yaml --kb ./articles --html report.html',
      'firstreply eval answers questions.csv --kb ./articles --drop-articles 0.5 --max drafted_when_dropped=0.2',
    ),
  )
  .action(async (path: string, flags: AnswerFlags, self: Command) => {
    const { evaluateAnswers } = await import('../../../eval/answers/evaluate.js');
    const { finish } = await import('../../../eval/report/finish.js');
    const report = await evaluateAnswers(path, { settings: await settingsFor(self), log: terminalLog(), flags });
    if (report.cases.some(({ judgeFailed }) => judgeFailed)) process.exitCode = 1;
    await finish(report, flags);
  });
