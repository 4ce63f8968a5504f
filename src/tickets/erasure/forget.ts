import { and, eq, inArray, isNull, ne, or, type SQL, sql } from 'drizzle-orm';
import type { Database, Queryable } from '../../db/database.js';
import { examples, fits } from '../../db/schema/examples.js';
import { results, tickets, tombstones } from '../../db/schema/tickets.js';
import { UsageError } from '../../errors.js';
import { parseAddresses } from '../../messages/headers.js';
import type { Triage } from '../../result.js';
import { storedMessage } from '../intake/read-inbound.js';
import { addTombstones } from '../intake/tombstones.js';

const HEAD_BYTES = 64 * 1024;
const WEBSITE = /^(?:(?:no|do.?not).?reply|forms?|wordpress|web(?:site|form)?|www(?:-data)?)@/;

export interface Removed {
  tickets: number;
  examples: number;
}

/** Removes all that is stored of a person. `mentions` are other people's tickets that name them, which stay. */
export async function forget(database: Database, person: string): Promise<Removed & { mentions: string[] }> {
  const { db } = database;
  const [first, ...others] = parseAddresses(person);
  if (!first || others.length > 0)
    throw new UsageError(`"${person}" is not an address`, 'Give one such as ada@example.com.');
  const { address } = first;

  const { relayed, mentions } = await ticketsNaming(db, address);
  // An example's key is a hash of its request, which keeps the same export or mailbox from bringing it back.
  const learnt = db
    .select({ hash: examples.key })
    .from(examples)
    .where(and(eq(examples.sender, address), isNull(examples.ticketId)));
  await db.insert(tombstones).select(learnt).onConflictDoNothing();
  const removed = await remove(db, {
    tickets: sql`(${eq(tickets.sender, address)} or ${inArray(tickets.id, relayed)})`,
    examples: eq(examples.sender, address),
  });
  await reclaimSpace(database, removed);
  return { ...removed, mentions };
}

/** Results, vectors, replies and deliveries go with their ticket. */
export function remove(db: Queryable, where: { tickets: SQL; examples: SQL }): Promise<Removed> {
  return db.transaction(async (tx) => {
    const doomed = tx.select({ id: tickets.id }).from(tickets).where(where.tickets);
    const learned = await tx
      .delete(examples)
      .where(or(where.examples, inArray(examples.ticketId, doomed)))
      .returning({ ref: examples.ref });
    const tombstoned = await addTombstones(tx, where.tickets);
    if (learned.length > 0) {
      // The fitted classifier and the results of other tickets still hold their words.
      await tx.delete(fits);
      await removeFromResults(tx, new Set(learned.map(({ ref }) => ref)));
    }
    return { tickets: tombstoned.length, examples: learned.length };
  });
}

async function removeFromResults(tx: Queryable, refs: Set<string>): Promise<void> {
  const { ticketId, version } = results;
  const showing = await tx
    .select({ ticketId, version })
    .from(results)
    .where(sql`exists (select from json_array_elements(${results.triage} -> 'solved') shown
                       where shown ->> 'id' = any(${sql.param([...refs])}))`);
  for (const found of showing) {
    const thisResult = and(eq(ticketId, found.ticketId), eq(version, found.version));
    const [row] = await tx
      .select({ triage: sql<Triage>`${results.triage}` })
      .from(results)
      .where(thisResult);
    if (!row) continue;
    const solved = row.triage.solved.filter(({ id }) => !refs.has(id));
    await tx
      .update(results)
      .set({ triage: { ...row.triage, solved } })
      .where(thisResult);
  }
}

export function describeRemoved({ tickets, examples }: Removed): string {
  return `${tickets} ticket${tickets === 1 ? '' : 's'} and ${examples} example${examples === 1 ? '' : 's'}`;
}

/** The embedded database has no autovacuum. */
export async function reclaimSpace({ db, embedded }: Database, removed: Removed): Promise<void> {
  if (embedded && removed.tickets + removed.examples > 0) await db.execute(sql`vacuum`);
}

/** Of the tickets from other senders, a web form that the person filled in and a bounce of mail to them are theirs. */
async function ticketsNaming(db: Queryable, address: string): Promise<{ relayed: string[]; mentions: string[] }> {
  const head = sql`encode(substring(${tickets.raw} for ${HEAD_BYTES}), 'escape')`;
  const candidates = await db
    .select({ id: tickets.id })
    .from(tickets)
    .where(
      and(
        or(isNull(tickets.sender), ne(tickets.sender, address)),
        sql`strpos(lower(${tickets.text} || ${head}), ${address}) > 0`,
      ),
    );
  const exactly = String.raw`(?<![\w.+-])${address.replace(/[^\w@]/g, '\\$&')}(?![\w-]|\.\w)`;
  const named = new RegExp(exactly, 'i');
  const formField = new RegExp(String.raw`^(?:your )?e-?mail(?: address)? ?:\s{0,4}<?${exactly}`, 'im');

  const found = { relayed: [] as string[], mentions: [] as string[] };
  for (const { id } of candidates) {
    const [ticket] = await db.select().from(tickets).where(eq(tickets.id, id));
    if (!ticket || !named.test(`${ticket.text}\n${ticket.raw.toString('utf8', 0, HEAD_BYTES).replaceAll('\\n', '\n')}`))
      continue;
    const message = await storedMessage(ticket).catch(() => null);
    const isTheirs =
      (message?.replyTo
        ? message.replyTo.address === address
        : WEBSITE.test(ticket.sender ?? '') && formField.test(ticket.text)) ||
      ticket.kind === 'bounce' ||
      ticket.kind === 'own';
    (isTheirs ? found.relayed : found.mentions).push(id);
  }
  return found;
}
