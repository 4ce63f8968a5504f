#!/usr/bin/env node
import { CommanderError } from 'commander';
import { describeError, errorCode, UsageError } from '../errors.js';
import { keepHeapSmall } from '../heap.js';
import { program } from './program.js';
import { paint, printable } from './terminal.js';

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(`${paint('red', 'Error:', process.stderr)} ${printable(describeError(error))}`);
  if (process.env.FIRSTREPLY_DEBUG) console.error(error);
  return error instanceof UsageError ? 2 : 1;
}

// A reader such as `head` may leave early; the work still ends in order.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

// Not sooner: once a flag is changed, Node compiles its own modules afresh, which --help would have to wait for.
program.hook('preAction', keepHeapSmall);
await program.parseAsync().catch((error) => {
  process.exitCode = exitCodeFor(error);
});
