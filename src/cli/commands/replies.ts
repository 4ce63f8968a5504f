import { Command } from 'commander';
import { positiveInteger } from '../../arguments.js';
import { examples } from '../context.js';

const actions = () => import('../replies.js');

const list = new Command('list')
  .description('show the saved replies')
  .option('--json', 'print JSON')
  .addHelpText('after', examples('firstreply replies'))
  .action(async (flags, self) => (await actions()).list(self, flags));

const suggest = new Command('suggest')
  .description('find the answers that your team has written again and again; none is used until it is approved')
  .option('--limit <count>', 'how many to show', positiveInteger, 20)
  .option('--json', 'print JSON')
  .addHelpText('after', examples('firstreply learn tickets.csv && firstreply replies suggest'))
  .action(async (flags, self) => (await actions()).suggest(self, flags));

const approve = new Command('approve')
  .description('make saved replies of suggestions')
  .argument('<id...>', 'as "replies suggest" shows it')
  .option('--title <title>', 'another title for it')
  .option('--json', 'print JSON')
  .addHelpText('after', examples('firstreply replies approve 3fa94c1e --title "Refund of a double charge"'))
  .action(async (ids, flags, self) => (await actions()).approve(self, ids, flags));

const dismiss = new Command('dismiss')
  .description('stop suggesting these')
  .argument('<id...>', 'as "replies suggest" shows it')
  .option('--json', 'print JSON')
  .addHelpText('after', examples('firstreply replies dismiss 3fa94c1e'))
  .action(async (ids, flags, self) => (await actions()).dismiss(self, ids, flags));

export const command = new Command('replies')
  .description('list, suggest and approve saved replies, which are drafted word for word')
  .addCommand(list, { isDefault: true })
  .addCommand(suggest)
  .addCommand(approve)
  .addCommand(dismiss)
  .addHelpText('after', examples('firstreply ingest --replies macros.csv', 'firstreply replies suggest'));
