/** Prints docs/commands.md. */
import type { Command } from 'commander';
import { program } from '../src/cli/program.js';
import { code, table } from './markdown.js';

const INTRODUCTION = `# Commands

<!-- Generated from src/cli by "npm run docs:commands". -->

With \`--json\`, standard output holds JSON alone. Progress and warnings always go to standard error. The exit code is 0
for success, 1 for a failure (also when only some inputs failed), and 2 for a wrong call. Every command takes these:`;

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

function argumentsAndFlags(command: Command): string[] {
  const help = command.createHelp();
  const rows = [
    ...help.visibleArguments(command).map((it) => [code(it.name()), capitalised(help.argumentDescription(it))]),
    ...command.options
      .filter((it) => !it.hidden)
      .map((it) => [code(it.flags), capitalised(help.optionDescription(it))]),
  ];
  return rows.length > 0 ? [table(['Argument or flag', 'Meaning'], rows)] : [];
}

/** Commander gives the text that follows a command's help only by printing it. */
function examplesOf(command: Command): string[] {
  const printed: string[] = [];
  command.configureOutput({ writeOut: (text) => printed.push(text) }).outputHelp();
  const calls = printed.join('').split(/^Examples?:\n/m)[1];
  return calls ? [`\`\`\`sh\n${calls.replace(/^ {2}/gm, '').trim()}\n\`\`\``] : [];
}

function sectionsOf(command: Command, parents: string[] = []): string[] {
  const path = [...parents, command.name()];
  const usage = command.createHelp().commandUsage(command);
  return [
    `${'#'.repeat(path.length + 1)} ${path.join(' ')}`,
    `${code(usage)}\n\n${capitalised(command.description())}.`,
    ...argumentsAndFlags(command),
    ...examplesOf(command),
    ...command.commands.flatMap((inner) => sectionsOf(inner, path)),
  ];
}

const sections = program.commands.flatMap((command) => sectionsOf(command));
console.log([INTRODUCTION, ...argumentsAndFlags(program), ...sections].join('\n\n'));
