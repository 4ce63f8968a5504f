import { createHash } from 'node:crypto';
import { and, eq, inArray, isNull, type SQL, sql } from 'drizzle-orm';
import type { Priority } from '../../config/classification.js';
import { type Queryable, queryRows } from '../../db/database.js';
import { examples, exampleVectors } from '../../db/schema/examples.js';
import { tombstones } from '../../db/schema/tickets.js';
import { searchColumns } from '../../db/terms.js';
import { addressOf, type RequestFields, requestText } from '../../messages/request-text.js';

export interface TicketFields extends RequestFields {
  ticketId: string;
  from: string | null;
  receivedAt: Date;
}

export interface SentReply {
  reply: string;
  replyWeight: number;
}

export interface Correction extends TicketFields {
  category?: string;
  priority?: Priority;
}

/** A ticket from an export. */
export interface PastTicket extends RequestFields {
  ref: string;
  from: string | null;
  category: string | null;
  priority: Priority | null;
  reply: string | null;
  receivedAt: Date | null;
}

const hashOf = (...parts: (string | null)[]) => createHash('sha256').update(JSON.stringify(parts)).digest('base64url');
export const keyOf = ({ from, subject, text }: PastTicket) => hashOf(addressOf(from), subject, text);
const importHashOf = ({ category, priority, reply }: PastTicket) => hashOf(category, priority, reply);

/** The lock makes revisions commit in order. The clock keeps a deleted example's revision from coming back. */
async function nextRevision(tx: Queryable): Promise<number> {
  await tx.execute(sql`select pg_advisory_xact_lock(hashtext('firstreply examples'))`);
  const [newest] = await queryRows<{ revision: string | null }>(
    tx,
    sql`select max(revision) as revision from ${examples}`,
  );
  return Math.max(Number(newest?.revision ?? 0) + 1, Date.now());
}

function requestColumns(request: RequestFields & { from: string | null }, language: string | null) {
  const { subject, text, from } = request;
  return { subject, text, sender: addressOf(from), ...searchColumns(requestText(request), language) };
}

/** Sets what is given of a ticket's example, and keeps the rest. */
export async function noteOnTicket(
  tx: Queryable,
  ticket: TicketFields,
  note: { category?: string; priority?: Priority; reply?: string | null; replyWeight?: number; corrected?: true },
): Promise<void> {
  const { ticketId, receivedAt } = ticket;
  const set = { ...note, revision: await nextRevision(tx) };
  await tx
    .insert(examples)
    .values({ key: ticketId, ticketId, ref: ticketId, receivedAt, ...requestColumns(ticket, null), ...set })
    .onConflictDoUpdate({ target: examples.key, set });
}

/** Sets a ticket's reply, or takes it back. An example that then says nothing is removed. */
export async function setReply(tx: Queryable, ticket: TicketFields, sent: SentReply | null): Promise<void> {
  const itsOwn = eq(examples.key, ticket.ticketId);
  const [stored] = await tx
    .select({ reply: examples.reply, corrected: examples.corrected })
    .from(examples)
    .where(itsOwn);
  if ((stored?.reply ?? null) === (sent?.reply ?? null)) return;
  if (sent || stored?.corrected) await noteOnTicket(tx, ticket, sent ?? { reply: null, replyWeight: 1 });
  else await tx.delete(examples).where(itsOwn);
  await dropCopiedReplies(tx, sql`own.key = ${ticket.ticketId}`);
}

/** An export may hold a ticket that we handled. Its reply counts once, where we know how much of it was our draft. */
async function dropCopiedReplies(tx: Queryable, where: SQL): Promise<void> {
  await tx.execute(sql`
    update examples copy set reply = null from examples own
    where ${where} and copy.ticket_id is null and copy.reply is not null and own.ticket_id is not null
      and own.reply is not null and (own.sender, own.subject, own.text) = (copy.sender, copy.subject, copy.text)`);
}

/** Gives their dates to tickets that were learnt from an export without any. */
export async function fillInDates(db: Queryable, tickets: readonly PastTicket[]): Promise<void> {
  const dated = tickets.filter(({ receivedAt }) => receivedAt);
  if (dated.length === 0) return;
  const [keys, dates] = [dated.map(keyOf), dated.map(({ receivedAt }) => receivedAt?.toISOString())];
  await db
    .update(examples)
    .set({ receivedAt: sql`(${sql.param(dates)}::timestamptz[])[array_position(${sql.param(keys)}::text[], key)]` })
    .where(and(inArray(examples.key, keys), isNull(examples.receivedAt)));
}

/** Sorts distinct tickets into those that are not stored yet, those stored with other values, and the forgotten. */
export async function compareWithStored(db: Queryable, tickets: readonly PastTicket[]) {
  const rows = await db
    .select({ key: examples.key, importHash: examples.importHash })
    .from(examples)
    .where(inArray(examples.key, tickets.map(keyOf)));
  const stored = new Map(rows.map((row) => [row.key, row.importHash]));
  const buried = await db
    .select()
    .from(tombstones)
    .where(inArray(tombstones.hash, tickets.map(keyOf)));
  const isForgotten = (ticket: PastTicket) => buried.some(({ hash }) => hash === keyOf(ticket));
  return {
    forgotten: tickets.filter(isForgotten),
    added: tickets.filter((ticket) => !stored.has(keyOf(ticket)) && !isForgotten(ticket)),
    updated: tickets.filter((ticket) => (stored.get(keyOf(ticket)) ?? importHashOf(ticket)) !== importHashOf(ticket)),
  };
}

/** Tickets are stored with their vectors, or a running service would start to embed them too. */
export async function storePastTickets(
  db: Queryable,
  tickets: readonly (PastTicket & { language: string | null })[],
  vectors: { model: string; embeddings: Float32Array[] } | null,
): Promise<void> {
  if (tickets.length === 0) return;
  const rows = tickets.map((ticket) => {
    const { ref, category, priority, reply, receivedAt, language } = ticket;
    const identity = { key: keyOf(ticket), importHash: importHashOf(ticket), ref };
    return { ...identity, ...requestColumns(ticket, language), category, priority, reply, receivedAt };
  });
  await db.transaction(async (tx) => {
    const revision = await nextRevision(tx);
    const stored = await tx
      .insert(examples)
      .values(rows.map((row) => ({ ...row, revision })))
      .onConflictDoUpdate({
        target: examples.key,
        // An export that lacks a column does not erase what an earlier one gave.
        set: {
          category: sql`coalesce(excluded.category, ${examples.category})`,
          priority: sql`coalesce(excluded.priority, ${examples.priority})`,
          reply: sql`coalesce(excluded.reply, ${examples.reply})`,
          importHash: sql`excluded.import_hash`,
          revision,
        },
      })
      .returning({ id: examples.id, key: examples.key });
    await dropCopiedReplies(tx, sql`copy.id = any(${sql.param(stored.map(({ id }) => id))})`);
    if (!vectors) return;
    const ids = new Map(stored.map(({ id, key }) => [key, id]));
    const embedded = vectors.embeddings.map((embedding, at) => {
      return { id: ids.get(rows[at]?.key ?? '') as number, model: vectors.model, embedding };
    });
    await tx.insert(exampleVectors).values(embedded).onConflictDoNothing();
  });
}

/** Gives the number of examples that moved. */
export function moveExamples(db: Queryable, from: string[], into: string): Promise<number> {
  return db.transaction(async (tx) => {
    const revision = await nextRevision(tx);
    const moved = await tx.update(examples).set({ category: into, revision }).where(inArray(examples.category, from));
    return moved.rowCount ?? 0;
  });
}
