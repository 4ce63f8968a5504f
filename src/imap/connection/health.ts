import { and, eq, inArray, isNull, lt, or, sql } from 'drizzle-orm';
import type { PgUpdateSetSource } from 'drizzle-orm/pg-core';
import type { Queryable } from '../../db/database.js';
import { mailboxes } from '../../db/schema/mailboxes.js';
import type { Mailbox } from './mailbox.js';

export interface MailboxHealth {
  name: string;
  /** Why the last pass failed, with the remedy; null when it went through or none has run. */
  error: string | null;
  failingSince: Date | null;
  polledAt: Date | null;
}

type Change = PgUpdateSetSource<typeof mailboxes>;

export const LEASE_SECONDS = 12;

export async function updateMailbox(db: Queryable, { name }: Mailbox, change: Change): Promise<void> {
  await db.insert(mailboxes).values({ name }).onConflictDoNothing();
  await db.update(mailboxes).set(change).where(eq(mailboxes.name, name));
}

export const recordSuccess = (db: Queryable, mailbox: Mailbox) =>
  updateMailbox(db, mailbox, { polledAt: sql`now()`, error: null, failingSince: null });

export const recordFailure = (db: Queryable, mailbox: Mailbox, { message }: Error) =>
  updateMailbox(db, mailbox, { error: message, failingSince: sql`coalesce(${mailboxes.failingSince}, now())` });

export async function mailboxHealth(db: Queryable, configured: Mailbox[]): Promise<MailboxHealth[]> {
  const names = configured.map(({ name }) => name);
  const rows = await db.select().from(mailboxes).where(inArray(mailboxes.name, names));
  return names.map((name) => {
    const { error = null, failingSince = null, polledAt = null } = rows.find((row) => row.name === name) ?? {};
    return { name, error, failingSince, polledAt };
  });
}

/**
 * Takes or renews the right to watch a mailbox. A row, since an advisory lock needs a session of its own, which
 * neither the embedded database nor a pooler gives. Should two watchers overlap, intake still keeps a message once.
 */
export async function holdLease(db: Queryable, { name }: Mailbox, watcher: string): Promise<boolean> {
  const lease = { watcher, leasedUntil: sql`now() + make_interval(secs => ${LEASE_SECONDS})` };
  const free = or(isNull(mailboxes.watcher), eq(mailboxes.watcher, watcher), lt(mailboxes.leasedUntil, sql`now()`));
  const held = await db
    .insert(mailboxes)
    .values({ name, ...lease })
    .onConflictDoUpdate({ target: mailboxes.name, set: lease, setWhere: free })
    .returning({ name: mailboxes.name });
  return held.length > 0;
}

export async function releaseLease(db: Queryable, { name }: Mailbox, watcher: string): Promise<void> {
  const held = and(eq(mailboxes.name, name), eq(mailboxes.watcher, watcher));
  await db.update(mailboxes).set({ watcher: null, leasedUntil: null }).where(held);
}
