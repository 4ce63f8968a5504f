import { and, desc, eq, or, type SQL, sql } from 'drizzle-orm';
import { z } from 'zod';
import type { Queryable } from '../../db/database.js';
import { deliveries, results, tickets } from '../../db/schema/tickets.js';
import { searchWords } from '../../db/terms.js';
import { UsageError } from '../../errors.js';
import type { Result } from '../../result.js';
import type { TicketFilter } from '../types.js';
import { BY_URGENCY, newestResult, resultColumns, storedResult } from './read.js';

const MAX_SEARCH_WORDS = 20;

// As text, since a Date would lose the microseconds.
const createdAt = sql<string>`to_char(${tickets.createdAt} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"')`;
const cursorSchema = z.tuple([z.enum(['0', '1', '2', '3', '4']), z.iso.datetime().regex(/^2/), z.guid()]);

export async function listTickets(
  db: Queryable,
  filter: TicketFilter = {},
): Promise<{ tickets: Result[]; next: string | null }> {
  const { status, action, category, priority, team, thread, text, handled, cursor, order, limit = 50 } = filter;
  const rows = await db
    .select({ ...resultColumns, createdAt })
    .from(tickets)
    .leftJoin(results, newestResult)
    .where(
      and(
        status && (status === 'failed' ? hasFailed : eq(tickets.status, status)),
        action && eq(tickets.action, action),
        priority && eq(tickets.priorityRank, BY_URGENCY.indexOf(priority)),
        category ? eq(tickets.category, category) : undefined,
        team ? eq(tickets.team, team) : undefined,
        thread ? eq(tickets.thread, thread) : undefined,
        handled === undefined ? undefined : sql`${isHandled} = ${handled}`,
        text?.trim() ? await mentions(db, text.trim()) : undefined,
        cursor ? after(cursor, order) : undefined,
      ),
    )
    .orderBy(
      ...(order === 'priority'
        ? [tickets.priorityRank, tickets.createdAt, tickets.id]
        : [desc(tickets.createdAt), desc(tickets.id)]),
    )
    .limit(limit + 1);

  const last = rows.length > limit ? rows[limit - 1] : undefined;
  const position = last && [last.ticket.priorityRank, last.createdAt, last.ticket.id].join(' ');
  return {
    tickets: rows.slice(0, limit).map(storedResult),
    next: position ? Buffer.from(position).toString('base64url') : null,
  };
}

const isHandled = sql`(${tickets.handledAt} is not null or ${tickets.action} is not distinct from 'ignore')`;

const hasFailed = or(
  eq(tickets.status, 'failed'),
  sql`${tickets.id} = any(array(select ticket_id from ${deliveries} where ${deliveries.status} in ('queued', 'failed') and detail is not null))`,
);

function after(cursor: string, order: TicketFilter['order']): SQL {
  const position = cursorSchema.safeParse(Buffer.from(cursor, 'base64url').toString().split(' ')).data;
  if (!position) throw new UsageError('The cursor is not valid', 'Give the "next" of the page before.');
  const [rank, time, id] = position;
  return order === 'priority'
    ? sql`(${tickets.priorityRank}, ${tickets.createdAt}, ${tickets.id}) > (${rank}, ${time}, ${id})`
    : sql`(${tickets.createdAt}, ${tickets.id}) < (${time}, ${id})`;
}

/** All the words, the last perhaps unfinished, under any stemmer in use; or the sender's address. */
async function mentions(db: Queryable, text: string): Promise<SQL | undefined> {
  if (/^\S*@\S+$/.test(text)) return sql`strpos(lower(${tickets.sender}), lower(${text})) > 0`;
  const words = searchWords(text).slice(0, MAX_SEARCH_WORDS);
  if (words.length === 0) return sql`false`;
  const query = `${words.join(' & ')}:*`;
  const configs = await db.selectDistinct({ name: tickets.searchConfig }).from(tickets);
  return or(...configs.map(({ name }) => sql`${tickets.terms} @@ to_tsquery(${name}::regconfig, ${query})`));
}
