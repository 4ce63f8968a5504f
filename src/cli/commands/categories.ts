import { Command } from 'commander';
import { positiveInteger } from '../../arguments.js';
import { examples } from '../context.js';

const actions = () => import('../categories.js');

const list = new Command('list')
  .description('show each category, with its team and number of examples')
  .option('--json', 'print JSON')
  .addHelpText('after', examples('firstreply categories'))
  .action(async (_flags, self) => (await actions()).list(self));

const suggest = new Command('suggest')
  .description('group tickets that have no category, and point out categories that look like one')
  .argument('[file...]', 'tickets, as for learn (default: the stored ones that no person has given a category)')
  .option('--json', 'print JSON instead of YAML')
  .addHelpText('after', examples('firstreply categories suggest inbox.mbox'))
  .action(async (files, _flags, self) => (await actions()).suggest(self, files));

const describe = new Command('describe')
  .description("write each category's description from its examples, as YAML for the config")
  .option('--optimise <rounds>', 'let the chat model try other wordings, and keep the most accurate', positiveInteger)
  .option('--json', 'print JSON instead of YAML')
  .addHelpText('after', examples('firstreply categories describe --optimise 3'))
  .action(async (_flags, self) => (await actions()).describe(self));

const merge = new Command('merge')
  .description("move a category's examples into another category, or to a new name")
  .argument('<from>')
  .argument('<into>')
  .option('--json', 'print JSON')
  .addHelpText('after', examples('firstreply categories merge "Refund requests" refund'))
  .action(async (from, into, _flags, self) => (await actions()).merge(self, from, into));

export const command = new Command('categories')
  .description('list, suggest, describe and merge categories')
  .addCommand(list, { isDefault: true })
  .addCommand(suggest)
  .addCommand(describe)
  .addCommand(merge)
  .addHelpText('after', examples('firstreply categories', 'firstreply categories suggest inbox.mbox'));
