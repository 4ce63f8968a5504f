import type { LearnSummary } from '../classify/learn/learn.js';
import { FirstreplyError } from '../errors.js';
import type { Deliverer } from '../tickets/delivery/deliverer.js';
import type { Tickets } from '../tickets/types.js';
import { type MailboxHealth, mailboxHealth } from './connection/health.js';
import { configuredMailboxes, type Mailbox, mailboxesNamed } from './connection/mailbox.js';
import type { Outbox } from './delivery/outbox.js';
import type { HistoryParts } from './history/learn.js';
import type { PollOptions } from './polling/poll.js';

export interface Mailboxes {
  deliverers: Deliverer[];
  /** One pass, then every triage and delivery that is due. Counts the deliveries that did not go through. */
  poll(tickets: Tickets, options?: PollOptions): Promise<{ undelivered: number }>;
  /** Takes in mail as it arrives, through any failure, until the signal is aborted. */
  watch(tickets: Tickets, signal: AbortSignal): Promise<void>;
  /** Learns the past requests and replies of one mailbox. Stopped, it goes on next time from where it was. */
  learn(mailbox: Mailbox): Promise<LearnSummary>;
  named(name: string): Mailbox[];
  /** From the database, so it is the same in every process. */
  health(): Promise<MailboxHealth[]>;
  close(): Promise<void>;
}

/** Whatever speaks IMAP is imported when it is first needed, since most commands never do. */
export function createMailboxes(parts: HistoryParts): Mailboxes {
  const mailboxes = configuredMailboxes(parts.settings);
  const outboxes = new Map<Mailbox, Outbox>();

  async function outboxOf(mailbox: Mailbox): Promise<Outbox> {
    const { Outbox } = await import('./delivery/outbox.js');
    const outbox = outboxes.get(mailbox) ?? new Outbox(mailbox, parts);
    outboxes.set(mailbox, outbox);
    return outbox;
  }

  // One for each account, which may have several watched folders.
  const accounts = new Map(mailboxes.map((mailbox) => [mailbox.account, mailbox]));
  const deliverers = [...accounts].map(
    ([account, anyFolder]): Deliverer => ({
      target: `imap:${account}`,
      wants: (ticket) =>
        ticket.account === account && ticket.result.status === 'done' && ticket.result.kind === 'request',
      async deliver(delivery) {
        const mailbox = mailboxes.find(({ name }) => name === `${account}/${delivery.origin.folder}`);
        return (await outboxOf(mailbox ?? anyFolder)).deliver(delivery);
      },
    }),
  );

  return {
    deliverers,
    async poll(tickets, options = {}) {
      if (mailboxes.length === 0) {
        throw new FirstreplyError(
          'No mailbox is set up',
          'Set FIRSTREPLY_IMAP_URL to imaps://user:password@host/INBOX, or list mailboxes in firstreply.yaml.',
        );
      }
      return (await import('./polling/poll.js')).poll(parts, mailboxes, tickets, options);
    },
    async watch(tickets, signal) {
      await Promise.all(
        mailboxes.map(async (it) => (await import('./polling/watch.js')).watch(parts, it, tickets, signal)),
      );
    },
    learn: async (mailbox) => (await import('./history/learn.js')).learnMailbox(parts, mailbox),
    named: (name) => mailboxesNamed(mailboxes, name),
    health: () => mailboxHealth(parts.database.db, mailboxes),
    async close() {
      await Promise.all([...outboxes.values()].map((outbox) => outbox.close()));
    },
  };
}
