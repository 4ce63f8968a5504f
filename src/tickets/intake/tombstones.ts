import { type SQL, type SQLWrapper, sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../../db/database.js';
import { tickets, tombstones } from '../../db/schema/tickets.js';

// The id is part of it: the same words under a new id are a new message.
const tombstoneOf = (externalId: SQLWrapper, contentHash: SQLWrapper) =>
  sql<string>`encode(sha256(convert_to(${contentHash}::text || ${externalId}::text, 'UTF8')), 'hex')`;

/** Deletes tickets with all that hangs on them, and leaves a tombstone for each. Gives their ids. */
export function addTombstones(db: Queryable, where: SQL): Promise<string[]> {
  return db.transaction(async (tx) => {
    const hash = tombstoneOf(tickets.externalId, tickets.contentHash).as('hash');
    await tx.insert(tombstones).select(tx.select({ hash }).from(tickets).where(where)).onConflictDoNothing();
    return (await tx.delete(tickets).where(where).returning({ id: tickets.id })).map((ticket) => ticket.id);
  });
}

/** For each ticket, whether it was buried. */
export async function haveTombstones(
  db: Queryable,
  candidates: readonly { externalId: string; contentHash: string }[],
): Promise<boolean[]> {
  const ids = sql.param(candidates.map((ticket) => ticket.externalId));
  const hashes = sql.param(candidates.map((ticket) => ticket.contentHash));
  const rows = await queryRows<{ tombstoned: boolean }>(
    db,
    sql`select exists (select from ${tombstones} where hash = ${tombstoneOf(sql`id`, sql`content`)}) as tombstoned
        from unnest(${ids}::text[], ${hashes}::text[]) with ordinality given (id, content, place) order by place`,
  );
  return rows.map((row) => row.tombstoned);
}
