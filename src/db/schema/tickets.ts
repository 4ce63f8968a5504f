import { sql } from 'drizzle-orm';
import {
  boolean,
  index,
  integer,
  json,
  jsonb,
  pgTable,
  primaryKey,
  real,
  smallint,
  text,
  unique,
  uuid,
} from 'drizzle-orm/pg-core';
import { bytea, instant, tsvector, vector } from '../columns.js';

/** One inbound message. */
export const tickets = pgTable(
  'tickets',
  {
    id: uuid().primaryKey(),
    thread: uuid().notNull(),
    /** The Message-IDs in its References and In-Reply-To. */
    referenceIds: text().array().notNull().default([]),
    /** The mailbox, helpdesk or API that it came through. */
    account: text().notNull(),
    /** The caller's id or the Message-ID; empty when there is neither. */
    externalId: text().notNull(),
    contentHash: text().notNull(),
    channel: text().notNull(),
    ref: text().notNull(),
    /** What the channel needs to find the message again, such as a UID or a conversation's id. */
    origin: jsonb().$type<Record<string, string | number>>().notNull().default({}),
    /** The collections of articles to search; null for all. */
    collections: text().array(),
    format: text({ enum: ['mime', 'json'] }).notNull(),
    raw: bytea().notNull(),
    /** `raw` is not the whole message, so it cannot be triaged from what is kept. */
    truncated: boolean().notNull().default(false),
    kind: text({ enum: ['request', 'auto_reply', 'bounce', 'bulk', 'own'] }),
    subject: text().notNull(),
    sender: text(),
    text: text().notNull(),
    searchConfig: text().notNull(),
    terms: tsvector().notNull(),
    length: integer().notNull(),
    receivedAt: instant().notNull(),
    createdAt: instant().notNull().default(sql`clock_timestamp()`),
    status: text({ enum: ['queued', 'done', 'failed'] }).notNull(),
    error: text(),
    /** The newest of its results; 0 before the first. */
    resultVersion: integer().notNull().default(0),
    // From the newest result, with any correction, for lists to filter and sort by.
    action: text({ enum: ['reply', 'needs_human', 'ignore'] }),
    category: text(),
    team: text(),
    /** 0 for urgent to 3 for low; 4 until it is triaged. */
    priorityRank: smallint().notNull().default(4),
    /** When someone judged the draft or replied. */
    handledAt: instant(),
  },
  (table) => [
    unique().on(table.account, table.externalId, table.contentHash),
    index().on(table.thread),
    index().using('gin', table.referenceIds).with({ fastupdate: false }),
    index().on(table.sender),
    index().on(table.priorityRank, table.createdAt, table.id),
    index().on(table.createdAt, table.id),
    index().on(table.status).where(sql`${table.status} <> 'done'`),
    index().using('gin', table.terms).with({ fastupdate: false }),
  ],
);

const ticketId = () =>
  uuid()
    .notNull()
    .references(() => tickets.id, { onDelete: 'cascade' });

export const ticketVectors = pgTable(
  'ticket_vectors',
  { id: ticketId(), model: text().notNull(), embedding: vector().notNull() },
  (table) => [primaryKey({ columns: [table.id, table.model] })],
);

export const results = pgTable(
  'results',
  {
    ticketId: ticketId(),
    version: integer().notNull(),
    /** Not jsonb, which would reorder its keys. */
    triage: json().notNull(),
    /** The row in `documents` behind each citation, since a document's public id is unique only within its source. */
    citedDocuments: integer().array().notNull(),
    /** What each search found, for whoever asks why. */
    trace: json(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.ticketId, table.version] })],
);

/** A result on its way to one place, such as a mailbox's Drafts folder. */
export const deliveries = pgTable(
  'deliveries',
  {
    id: uuid().primaryKey().defaultRandom(),
    ticketId: ticketId(),
    target: text().notNull(),
    status: text({ enum: ['queued', 'done', 'skipped', 'failed'] }).notNull(),
    /** Why it was skipped, or why the last attempt failed. */
    detail: text(),
    attempts: integer().notNull().default(0),
    /** The steps that earlier attempts began or finished, so that a retry repeats none. */
    progress: jsonb().$type<Record<string, string | number | boolean>>().notNull().default({}),
    /** When it was queued or last retried by hand: attempts go on for a day from then. */
    queuedAt: instant().notNull().defaultNow(),
    updatedAt: instant().notNull().defaultNow(),
  },
  (table) => [
    unique().on(table.ticketId, table.target),
    index().on(table.status).where(sql`${table.status} in ('queued', 'failed')`),
  ],
);

/** What a person said of a ticket's result. A later word on the same field replaces the earlier. */
export const feedback = pgTable('feedback', {
  ticketId: ticketId().primaryKey(),
  category: text(),
  priority: text({ enum: ['low', 'normal', 'high', 'urgent'] }),
  draft: text({ enum: ['accepted', 'edited', 'rejected'] }),
  /** The draft as it was edited. */
  text: text(),
  updatedAt: instant().notNull().defaultNow(),
});

/** What the team really answered. */
export const replies = pgTable(
  'replies',
  {
    ticketId: ticketId(),
    /** Its Message-ID or the helpdesk's id; without one, a hash of its text. */
    externalId: text().notNull(),
    text: text().notNull(),
    /** The share of words that differ from the draft's, 0 to 1; null when there was no draft. */
    distance: real(),
    sentAt: instant().notNull(),
  },
  (table) => [primaryKey({ columns: [table.ticketId, table.externalId] }), index().on(table.externalId)],
);

/** How sure a request's result was, and whether its draft proved usable. The confidence is calibrated on these. */
export const predictions = pgTable(
  'predictions',
  {
    ticketId: ticketId().primaryKey(),
    /** Null when there was no draft. */
    mode: text({ enum: ['extractive', 'generated', 'saved'] }),
    stated: real().notNull(),
    /** Before calibration, which must not be fitted to its own output. */
    builtIn: real().notNull(),
    /** Null until a person has judged the draft, or replied with it at hand. */
    usable: boolean(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [index().on(table.mode, table.createdAt).where(sql`${table.usable} is not null`)],
);

/** All that is left of a forgotten ticket, so that a rescan does not bring it back. */
export const tombstones = pgTable('tombstones', { hash: text().primaryKey() });

/** The ticket that a request with this `Idempotency-Key` led to. */
export const idempotencyKeys = pgTable(
  'idempotency_keys',
  { key: text().primaryKey(), requestHash: text().notNull(), ticketId: ticketId() },
  (table) => [index().on(table.ticketId)],
);
