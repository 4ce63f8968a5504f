#!/usr/bin/env node
import { errorCode } from '../errors.js';
import { setV8Flags } from '../v8-flags.js';
import { program } from './program.js';
import { runCommand } from './run-command.js';

// A reader such as `head` may leave early; the work still ends in order.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

// Not sooner: once a flag is changed, Node compiles its own modules afresh, which --help would have to wait for.
program.hook('preAction', setV8Flags);
await runCommand(process.argv.slice(2));
