import { index, jsonb, pgTable, primaryKey, text, uuid } from 'drizzle-orm/pg-core';
import { bytea, instant } from '../columns.js';
import { tickets } from './tickets.js';

/** One watched folder of one account, named `user@host/folder`. */
export const mailboxes = pgTable('mailboxes', {
  name: text().primaryKey(),
  /** The process that watches it, until its lease ends. */
  watcher: uuid(),
  leasedUntil: instant(),
  /** The last pass that went through. */
  polledAt: instant(),
  error: text(),
  failingSince: instant(),
  /** The newest refresh token that the provider gave, encrypted with the one in the environment. */
  refreshToken: bytea(),
});

/** How far a folder has been read. */
export const mailboxCursors = pgTable(
  'mailbox_cursors',
  {
    mailbox: text().notNull(),
    purpose: text({ enum: ['requests', 'replies', 'moves', 'keywords', 'articles', 'history'] }).notNull(),
    folder: text().notNull(),
    position: jsonb().notNull(),
  },
  (table) => [primaryKey({ columns: [table.mailbox, table.purpose, table.folder] })],
);

/** What a message shows in its mailbox, so that a person's change to it is noticed. */
export const mailboxLabels = pgTable(
  'mailbox_labels',
  {
    ticketId: uuid()
      .primaryKey()
      .references(() => tickets.id, { onDelete: 'cascade' }),
    /** A hash of the account and the envelope, which unlike a UID survives a move. */
    fingerprint: text().notNull(),
    category: text(),
    priority: text().notNull(),
    /** The keywords for a category or a priority that it had when last seen. */
    keywords: text().array().notNull(),
    /** The Gmail labels that we gave it, until it has been seen under each. */
    pendingLabels: text().array().notNull(),
  },
  (table) => [index().on(table.fingerprint)],
);
