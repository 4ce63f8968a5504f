import { and, eq } from 'drizzle-orm';
import type { MailboxObject } from 'imapflow';
import { parseSince } from '../../config/mailboxes.js';
import type { Queryable } from '../../db/database.js';
import { mailboxCursors } from '../../db/schema/mailboxes.js';
import type { Session } from '../connection/session.js';

type Purpose = typeof mailboxCursors.$inferSelect.purpose;

/** What is remembered about one folder between passes. */
export function storedPosition<Position>(db: Queryable, mailbox: string, purpose: Purpose, folder: string) {
  const { mailbox: mailboxColumn, purpose: purposeColumn, folder: folderColumn } = mailboxCursors;
  return {
    async load(): Promise<Position | undefined> {
      const [row] = await db
        .select({ position: mailboxCursors.position })
        .from(mailboxCursors)
        .where(and(eq(mailboxColumn, mailbox), eq(purposeColumn, purpose), eq(folderColumn, folder)));
      return row?.position as Position | undefined;
    },
    async save(position: Position): Promise<void> {
      await db
        .insert(mailboxCursors)
        .values({ mailbox, purpose, folder, position })
        .onConflictDoUpdate({ target: [mailboxColumn, purposeColumn, folderColumn], set: { position } });
    },
  };
}

interface Cursor {
  uidValidity: string;
  lastUid: number;
  /** What was there before the scan began: of the UIDs up to `lastUid`, only mail received `since` is read. */
  backlog: { lastUid: number; since: number };
  /** The earliest `since` that was ever asked for. */
  since: number;
  /** Everything that had arrived by then has been read. */
  completeAt: number;
}

const BATCH = 50;
const HOUR_MS = 3_600_000;
const FIRST_RUN_MS = 7 * 24 * HOUR_MS;
// Covers the time zone of a search by date, and mail that a migration delivers late.
const RESCAN_MARGIN_MS = 48 * HOUR_MS;

export interface Scan {
  purpose: Purpose;
  /** Open in the session. Mail above its `uidNext` is left for the next pass. */
  folder: Pick<MailboxObject, 'path' | 'uidValidity' | 'uidNext'>;
  /** Leave the cursor where it is. */
  peek?: boolean;
}

/**
 * The UIDs that earlier passes have not read, in batches. The cursor passes a batch only when the caller comes back
 * for the next, so after a crash some mail is read twice and none is missed.
 */
export async function* unreadBatches(db: Queryable, session: Session, { purpose, folder, peek }: Scan) {
  const stored = storedPosition<Cursor>(db, session.mailbox.name, purpose, folder.path);
  const save = async (cursor: Cursor) => peek || stored.save(cursor);
  const startedAt = Date.now();
  const previous = await stored.load();
  const since = parseSince(session.mailbox.since ?? '')?.getTime() ?? previous?.since ?? startedAt - FIRST_RUN_MS;
  const cursor = resume(previous, folder, since);
  if (cursor !== previous) await save(cursor);

  // Closed ranges: `N:*` matches the last message even when its UID is below N.
  const range = async (after: number, last: number, from = 0) =>
    after < last ? session.search({ uid: `${after + 1}:${last}`, ...(from > 0 && { since: new Date(from) }) }) : [];
  const { backlog } = cursor;
  const lastUid = folder.uidNext - 1;
  const uids = [
    ...(await range(cursor.lastUid, backlog.lastUid, backlog.since)),
    ...(await range(Math.max(cursor.lastUid, backlog.lastUid), lastUid)),
  ];
  for (let start = 0; start < uids.length; start += BATCH) {
    const batch = uids.slice(start, start + BATCH);
    yield { uids: batch, done: start, total: uids.length };
    await save({ ...cursor, lastUid: Math.max(...batch) });
  }
  if (lastUid > cursor.lastUid || startedAt - cursor.completeAt > HOUR_MS) {
    await save({ ...cursor, lastUid: Math.max(lastUid, cursor.lastUid), completeAt: startedAt });
  }
}

function resume(previous: Cursor | undefined, folder: Scan['folder'], since: number): Cursor {
  const uidValidity = String(folder.uidValidity);
  const scanFrom = (from: number, earliest: number): Cursor => ({
    uidValidity,
    lastUid: 0,
    backlog: { lastUid: folder.uidNext - 1, since: from },
    since: earliest,
    completeAt: from,
  });
  if (!previous || since < previous.since) return scanFrom(since, since);
  if (previous.uidValidity === uidValidity && previous.lastUid < folder.uidNext) return previous;
  // The folder was renumbered, or restored from a backup. Whatever is read again is recognised by its content.
  return scanFrom(Math.max(previous.since, previous.completeAt - RESCAN_MARGIN_MS), previous.since);
}
