import { Command } from 'commander';
import { version } from '../package.js';
import { command as categories } from './commands/categories.js';
import { command as demo } from './commands/demo.js';
import { command as doctor } from './commands/doctor.js';
import { command as evalAnswers } from './commands/eval-answers.js';
import { command as evalLabels } from './commands/eval-labels.js';
import { command as evalMail } from './commands/eval-mail.js';
import { command as evalReplay } from './commands/eval-replay.js';
import { command as evalRetrieval } from './commands/eval-retrieval.js';
import { command as exportAll } from './commands/export.js';
import { command as forget } from './commands/forget.js';
import { command as gaps } from './commands/gaps.js';
import { command as importAll } from './commands/import.js';
import { command as ingest } from './commands/ingest.js';
import { command as init } from './commands/init.js';
import { command as learn } from './commands/learn.js';
import { command as mcp } from './commands/mcp.js';
import { command as poll } from './commands/poll.js';
import { command as replies } from './commands/replies.js';
import { command as search } from './commands/search.js';
import { command as serve } from './commands/serve.js';
import { command as tickets } from './commands/tickets.js';
import { command as triage } from './commands/triage.js';
import { examples } from './context.js';

/** Every command, with its flags and help. */
export const program = new Command('firstreply')
  .description('Triages support tickets, and leaves a draft reply that cites your help articles.')
  .version(version)
  .commandsGroup('Getting started:')
  .helpCommand(true)
  .option('--config <file>', 'the settings (default: firstreply.yaml)')
  .option('--data-dir <folder>', "the embedded database's home (default: .firstreply)")
  .addHelpText('after', examples('firstreply demo', 'firstreply ingest ./articles && firstreply triage message.eml'));

const evaluate = new Command('eval')
  .description('score firstreply on your own data, in a scratch database')
  .addHelpText('after', examples('firstreply eval answers questions.yaml --kb ./articles'));
for (const command of [evalReplay, evalAnswers, evalRetrieval, evalLabels, evalMail]) evaluate.addCommand(command);

const groups = {
  'Getting started:': [demo, init, doctor],
  'Teaching it:': [ingest, learn, replies, categories, gaps, evaluate],
  'Triage:': [triage, poll, serve, tickets, search, mcp],
  'Your data:': [exportAll, importAll, forget],
};
for (const [heading, commands] of Object.entries(groups)) {
  for (const command of commands) program.addCommand(command.helpGroup(heading));
}

function applyConventions(command: Command): void {
  command.exitOverride().configureHelp({ showGlobalOptions: true }).showHelpAfterError('Add --help to see its usage.');
  command.commands.forEach(applyConventions);
}

applyConventions(program);
