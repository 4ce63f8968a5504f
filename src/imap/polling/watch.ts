import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { Tickets } from '../../tickets/types.js';
import { explainFailure, LoginRefused } from '../connection/failures.js';
import { holdLease, LEASE_SECONDS, recordFailure, releaseLease } from '../connection/health.js';
import type { Mailbox } from '../connection/mailbox.js';
import { Session, stateOf } from '../connection/session.js';
import type { MailboxParts } from '../parts.js';
import { syncMailbox } from './sync-mailbox.js';

const MAX_BACKOFF_SECONDS = 60;
const MAX_REFUSED_BACKOFF_SECONDS = 600;
// Our own labels are changes too: a burst of them is read in one pass.
const PASS_GAP_SECONDS = 0.5;

const pause = (seconds: number, signal: AbortSignal) => delay(seconds * 1000, null, { signal }).catch(() => {});

/** Watches a mailbox whenever no other process does, until the signal is aborted. */
export async function watch(parts: MailboxParts, mailbox: Mailbox, tickets: Tickets, signal: AbortSignal) {
  const { db } = parts.database;
  const watcher = randomUUID();
  let term: { stop: AbortController; ended: Promise<void> } | null = null;
  const standDown = async () => {
    term?.stop.abort();
    await term?.ended;
    term = null;
  };

  while (!signal.aborted) {
    // While the database is away nothing could be stored, and the worker says so.
    if (!(await holdLease(db, mailbox, watcher).catch(() => false))) await standDown();
    else if (!term) {
      const stop = new AbortController();
      term = { stop, ended: keepConnected(parts, mailbox, tickets, stop.signal) };
    }
    await pause(LEASE_SECONDS / 4, signal);
  }
  await standDown();
  await releaseLease(db, mailbox, watcher).catch(() => {});
}

async function keepConnected(parts: MailboxParts, mailbox: Mailbox, tickets: Tickets, signal: AbortSignal) {
  const { database, log } = parts;
  let failures = 0;
  let reported: string | null = 'not yet connected';
  while (!signal.aborted) {
    let session: Session | undefined;
    let worked = false;
    try {
      session = await Session.open(mailbox, parts, signal);
      for await (const _ of changes(session, signal)) {
        await syncMailbox(parts, session, tickets);
        if (reported) log.info(`Watching ${mailbox.name}`, { mailbox: mailbox.name });
        [failures, reported, worked] = [0, null, true];
      }
    } catch (cause) {
      session?.client.close();
      if (signal.aborted) return;
      const error = explainFailure(cause, mailbox);
      // Providers drop connections as a matter of course. It is a failure only if the next one does not work.
      if (!worked) {
        if (error.message !== reported) log.warn(error.message, { mailbox: mailbox.name });
        reported = error.message;
        await recordFailure(database.db, mailbox, error).catch(() => {});
      }
      const longest = error instanceof LoginRefused ? MAX_REFUSED_BACKOFF_SECONDS : MAX_BACKOFF_SECONDS;
      await pause(Math.min(longest, 2 ** failures++) * (0.5 + Math.random() / 2), signal);
    }
  }
}

/** Yields at once, then whenever the server tells of a change or `pollSeconds` have gone by: IDLE is only a hint. */
async function* changes(session: Session, signal: AbortSignal) {
  const { client, mailbox } = session;
  while (!signal.aborted) {
    const before = stateOf(await session.openFolder(mailbox.folder));
    yield;
    await pause(PASS_GAP_SECONDS, signal);
    // The pass had other folders open, so the server has not told of what happened meanwhile.
    if (stateOf(await session.openFolder(mailbox.folder)) === before) {
      const woken = new AbortController();
      const wake = () => woken.abort();
      const events = ['exists', 'expunge', 'flags', 'close'];
      for (const event of events) client.on(event, wake);
      client.idle().then(wake, wake);
      await pause(mailbox.pollSeconds, woken.signal);
      for (const event of events) client.off(event, wake);
    }
    await session.listFolders();
  }
}
