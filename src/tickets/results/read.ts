import { and, eq, sql } from 'drizzle-orm';
import type { Priority } from '../../config/classification.js';
import type { Queryable } from '../../db/database.js';
import { results, tickets } from '../../db/schema/tickets.js';
import { type Result, type Triage, untriaged } from '../../result.js';
import type { TicketRow } from '../intake/read-inbound.js';

/** The index is a ticket's `priorityRank`. */
export const BY_URGENCY: readonly Priority[] = ['urgent', 'high', 'normal', 'low'];

export const isTicketId = (text: string) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);

type Shown = Pick<TicketRow, 'id' | 'thread' | 'receivedAt' | 'channel' | 'ref' | 'subject' | 'sender' | 'text'>;

export function toResult(ticket: Shown, outcome: { triage: Triage } | { error: string } | null): Result {
  const head = { id: ticket.id, thread: ticket.thread, receivedAt: ticket.receivedAt.toISOString() };
  const { channel, ref, subject, sender, text } = ticket;
  const message = { source: { channel, ref }, subject, from: sender, text };
  if (!outcome) return { ...head, status: 'queued', ...message, ...untriaged };
  if ('error' in outcome) return { ...head, status: 'failed', error: outcome.error, ...message, ...untriaged };
  return { ...head, status: 'done', ...message, ...outcome.triage };
}

const { id, thread, receivedAt, channel, ref, subject, sender, text, status, error, category, team, priorityRank } =
  tickets;
export const resultColumns = {
  ticket: { id, thread, receivedAt, channel, ref, subject, sender, text, status, error, category, team, priorityRank },
  triage: results.triage,
};
export const newestResult = and(eq(results.ticketId, tickets.id), eq(results.version, tickets.resultVersion));

/** What a result that was stored before these fields existed gives for them. */
const ADDED_FIELDS: Partial<Triage> = { requestType: 'other', warnings: [], holdingReply: null };

/** The stored result stays as the agent gave it; the ticket's own columns hold any correction. */
export function storedResult(row: { ticket: Pick<TicketRow, keyof typeof resultColumns.ticket>; triage: unknown }) {
  const { ticket } = row;
  if (ticket.status !== 'done')
    return toResult(ticket, ticket.status === 'failed' ? { error: ticket.error ?? '' } : null);
  const triage = { ...ADDED_FIELDS, ...(row.triage as Partial<Triage>) } as Triage;
  const priority = BY_URGENCY[ticket.priorityRank] ?? triage.priority;
  return toResult(ticket, { triage: { ...triage, category: ticket.category, team: ticket.team, priority } });
}

export async function getResult(db: Queryable, ticketId: string): Promise<Result | null> {
  if (!isTicketId(ticketId)) return null;
  const [row] = await db.select(resultColumns).from(tickets).leftJoin(results, newestResult).where(eq(id, ticketId));
  return row ? storedResult(row) : null;
}

/** At most two, which is enough to tell whether an abbreviated id is ambiguous. */
export async function idsStartingWith(db: Queryable, start: string): Promise<string[]> {
  const rows = await db.select({ id }).from(tickets).where(sql`starts_with(${id}::text, lower(${start}))`).limit(2);
  return rows.map((row) => row.id);
}
