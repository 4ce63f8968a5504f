/** The parts of the public interface that can be read without running a command. */
import { readdirSync, readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { z } from 'zod';
import { program } from '../../src/cli/program.js';
import { VARIABLES } from '../../src/config/load.js';
import { settingsSchema } from '../../src/config/schema.js';
import { packagePath } from '../../src/package.js';
import { OTHER_VARIABLES } from '../variables.js';
import { inputFields } from './fields.js';

const read = (...path: string[]) => readFileSync(packagePath(...path), 'utf8');

function commandLines(command: Command, parents: string[] = []): string[] {
  const path = [...parents, command.name()];
  const name = path.join(' ');
  return [
    `command ${name}`,
    ...command.registeredArguments.flatMap(({ variadic }, at) =>
      ['', ...(variadic ? [' repeats'] : [])].map((more) => `argument ${name} ${at + 1}${more}`),
    ),
    ...command.options.flatMap(({ short, long, required }) =>
      [short, long].flatMap((flag) => (flag ? `flag ${name} ${flag}${required ? ' <value>' : ''}` : [])),
    ),
    ...command.commands.flatMap((inner) => commandLines(inner, path)),
  ];
}

/** A variable counts as read when the compiled source names it, so one that is only still documented is missed. */
function variableLines(): string[] {
  const source = readdirSync(packagePath('dist/src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.js'))
    .map((file) => read('dist/src', file))
    .join('\n');
  const documented = OTHER_VARIABLES.flatMap(([names]) => names.split(' '));
  return [
    ...Object.entries(VARIABLES).map(([name, setting]) => `variable ${name} sets ${setting}`),
    ...documented.map((name) => `variable ${name}`),
    ...documented.filter((name) => source.includes(name)).map((name) => `variable ${name} is read`),
  ];
}

function exportLines(): string[] {
  const { bin, exports } = JSON.parse(read('package.json'));
  const lists = read('dist/src/index.d.ts').matchAll(/^export (?:type )?\{([^}]*)\}/gm);
  const names = Array.from(lists, ([, list = '']) => list.match(/\w+(?=\s*(?:,|$))/g) ?? []).flat();
  return [
    ...Object.keys(bin).map((name) => `bin ${name}`),
    ...Object.keys(exports).map((path) => `entry ${path}`),
    ...names.map((name) => `export ${name}`),
  ];
}

export const declaredSurface = (): string[] => [
  ...commandLines(program),
  ...inputFields('setting ', z.toJSONSchema(settingsSchema, { io: 'input' })),
  ...variableLines(),
  ...readdirSync(packagePath('prompts')).map((file) => `prompt ${file}`),
  ...exportLines(),
];
