import { Command } from 'commander';
import { examples } from '../context.js';
import { print, printJson } from '../terminal.js';
import { withDatabase } from '../with-database.js';

export const command = new Command('forget')
  .description("remove a person's tickets, and all that was learned from them, for good")
  .argument('<address>')
  .option('--json', 'print JSON')
  .addHelpText('after', examples('firstreply forget ada@example.com'))
  .action(async (address: string, { json }: { json?: boolean }) => {
    const { describeRemoved, forget } = await import('../../tickets/erasure/forget.js');
    const outcome = await withDatabase(command, (database) => forget(database, address));
    if (json) return printJson(outcome);
    print(`Removed ${describeRemoved(outcome)}`);
    if (outcome.mentions.length > 0) print("These tickets are other people's and stay, but they name the address:");
    for (const id of outcome.mentions) print(`  ${id}`);
  });
