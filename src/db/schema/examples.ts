import { bigint, boolean, index, integer, pgTable, primaryKey, real, text, uuid } from 'drizzle-orm/pg-core';
import { bytea, instant, tsvector, vector } from '../columns.js';
import { tickets } from './tickets.js';

/** What people decided about a request, or replied to it. The product's own guesses are never stored here. */
export const examples = pgTable(
  'examples',
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    /** The ticket's id, or for a row of an export a hash of its sender, subject and text. */
    key: text().notNull().unique(),
    /** Null for a row of an export. */
    ticketId: uuid().references(() => tickets.id, { onDelete: 'cascade' }),
    /** What a result calls it: the ticket's id, the export's id, or else its file and line. */
    ref: text().notNull(),
    subject: text().notNull(),
    /** The bare address, in lower case. */
    sender: text(),
    text: text().notNull(),
    category: text(),
    priority: text({ enum: ['low', 'normal', 'high', 'urgent'] }),
    reply: text(),
    /** How much the reply may teach: 1 for a person's own words, down to 0.1 for our draft sent untouched. */
    replyWeight: real().notNull().default(1),
    /** When the customer wrote; null where the export does not say. */
    receivedAt: instant(),
    /** A person overruled or confirmed a result, so this outweighs history for requests very like it. */
    corrected: boolean().notNull().default(false),
    /** Of the row as it was exported, so that loading it again undoes no merge of categories. */
    importHash: text(),
    searchConfig: text().notNull(),
    terms: tsvector().notNull(),
    length: integer().notNull(),
    /** Rises with every change, in the order of the commits: each process reads on from the last that it saw. */
    revision: bigint({ mode: 'number' }).notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [
    index().on(table.ticketId),
    index().on(table.sender),
    index().on(table.revision),
    index().using('gin', table.terms).with({ fastupdate: false }),
  ],
);

export const exampleVectors = pgTable(
  'example_vectors',
  {
    id: integer()
      .notNull()
      .references(() => examples.id, { onDelete: 'cascade' }),
    model: text().notNull(),
    embedding: vector().notNull(),
  },
  (table) => [primaryKey({ columns: [table.id, table.model] })],
);

/** A cache of what was fitted to the examples. Any row can be deleted: it is then fitted again. */
export const fits = pgTable(
  'fits',
  {
    /** Covers the embedder, the configured categories and the method. */
    key: text().notNull(),
    /** A large fit is split, so that no one value strains the database. */
    part: integer().notNull(),
    /** The newest revision of the examples that it covers. */
    revision: bigint({ mode: 'number' }).notNull(),
    bytes: bytea().notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.key, table.part] })],
);
