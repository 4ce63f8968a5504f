import { CommanderError } from 'commander';
import { describeError, UsageError } from '../errors.js';
import { program } from './program.js';
import { paint, printable } from './terminal.js';

/** Runs the command that the arguments name. A failure becomes one line on standard error, and the exit code. */
export async function runCommand(args: string[]): Promise<void> {
  await program.parseAsync(args, { from: 'user' }).catch((error) => {
    process.exitCode = exitCodeFor(error);
  });
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(`${paint('red', 'Error:', process.stderr)} ${printable(describeError(error))}`);
  if (process.env.FIRSTREPLY_DEBUG) console.error(error);
  return error instanceof UsageError ? 2 : 1;
}
