import type { Result } from '../../result.js';
import type { Tickets } from '../../tickets/types.js';
import { explainFailure } from '../connection/failures.js';
import { recordFailure } from '../connection/health.js';
import type { Mailbox } from '../connection/mailbox.js';
import { Session } from '../connection/session.js';
import type { MailboxParts } from '../parts.js';
import { newMessages, syncMailbox } from './sync-mailbox.js';

export interface PollOptions {
  /** In the place of each mailbox's own `since`. */
  since?: string;
  /** Triage the new mail, but store nothing and change nothing on the server. */
  dryRun?: boolean;
  onResult?(result: Result): void;
  /** A mailbox could not be read. The others still are. */
  onFailure?(error: Error): void;
  signal?: AbortSignal;
}

/** One pass over the mailboxes, then every triage and delivery that is due. */
export async function poll(parts: MailboxParts, mailboxes: Mailbox[], tickets: Tickets, options: PollOptions) {
  const { since, dryRun, onResult, onFailure, signal } = options;
  for (const mailbox of mailboxes) {
    let session: Session | undefined;
    try {
      session = await Session.open({ ...mailbox, since: since ?? mailbox.since }, parts, signal);
      await (dryRun ? preview : read)(parts, session, tickets, options);
    } catch (cause) {
      if (signal?.aborted) break;
      const error = explainFailure(cause, mailbox);
      onFailure?.(error);
      if (!dryRun) await recordFailure(parts.database.db, mailbox, error);
    } finally {
      await session?.close();
    }
  }
  return dryRun ? { undelivered: 0 } : tickets.drain({ onResult, signal });
}

async function read(parts: MailboxParts, session: Session, tickets: Tickets, { onResult }: PollOptions) {
  const progress = parts.log.progress(`Reading ${session.mailbox.name}`);
  // A message that is set aside has its outcome at once.
  const stopListening = onResult && tickets.onResult(onResult);
  try {
    await syncMailbox(parts, session, tickets, progress);
  } finally {
    stopListening?.();
    progress.finish();
  }
}

async function preview({ database }: MailboxParts, session: Session, tickets: Tickets, { onResult }: PollOptions) {
  for await (const inbound of newMessages(database.db, session, { peek: true })) {
    const result = await tickets.preview(inbound);
    onResult?.(result);
  }
}
