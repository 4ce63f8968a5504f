import type { Command } from 'commander';
import type { Columns } from '../classify/learn/history/columns.js';

const FIELDS = ['text', 'subject', 'category', 'priority', 'reply', 'date'] as const;
export type ColumnFlags = Partial<Record<`${(typeof FIELDS)[number]}Column`, string>>;

/** For a table whose columns do not have the usual names. */
export function withColumnFlags(command: Command, fields: readonly (typeof FIELDS)[number][] = FIELDS): Command {
  for (const field of fields) command.option(`--${field}-column <name>`, `the column that holds the ${field}`);
  return command;
}

export const columnsOf = (flags: ColumnFlags): Columns =>
  Object.fromEntries(FIELDS.map((field) => [field, flags[`${field}Column`]]).filter(([, name]) => name));
