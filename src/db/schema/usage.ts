import { bigint, integer, pgTable } from 'drizzle-orm/pg-core';
import { instant } from '../columns.js';

/** What the chat model has cost, for tickets and all else. A day begins on a quarter of an hour in every time zone. */
export const tokenUsage = pgTable('token_usage', {
  quarterHour: instant().primaryKey(),
  calls: integer().notNull(),
  input: bigint({ mode: 'number' }).notNull(),
  output: bigint({ mode: 'number' }).notNull(),
});
