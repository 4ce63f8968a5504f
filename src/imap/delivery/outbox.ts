import { warnOnce } from '../../log.js';
import type { Delivery, DeliveryOutcome } from '../../tickets/delivery/deliverer.js';
import { explainFailure, LoginRefused } from '../connection/failures.js';
import type { Mailbox } from '../connection/mailbox.js';
import { Session } from '../connection/session.js';
import type { MailboxParts } from '../parts.js';
import { deliver } from './deliver.js';

// A backlog of deliveries must not become a burst of logins, which can lock the account.
const PAUSE_AFTER_FAILURE_MS = 2_000;
const PAUSE_AFTER_REFUSAL_MS = 60_000;
const KEEP_OPEN_MS = 20_000;

/** Makes a mailbox's deliveries one after another, on one connection that closes when there are no more. */
export class Outbox {
  readonly #warn: (message: string) => void;
  #turns: Promise<unknown> = Promise.resolve();
  #session: Session | null = null;
  /** Aborted to cut the connection, which outlives the signal of any one delivery. */
  #line = new AbortController();
  #failure: { error: unknown; until: number } | null = null;
  #unused?: NodeJS.Timeout;

  constructor(
    private readonly mailbox: Mailbox,
    private readonly parts: MailboxParts,
  ) {
    this.#warn = warnOnce(parts.log);
  }

  deliver(delivery: Delivery): Promise<DeliveryOutcome> {
    return this.#inTurn(async () => {
      const { result, signal } = delivery;
      if (result.status !== 'done') return { status: 'skipped', reason: 'The ticket was not triaged' };
      signal.throwIfAborted();
      clearTimeout(this.#unused);
      const cut = () => this.#line.abort();
      signal.addEventListener('abort', cut);
      try {
        const session = await this.#connected();
        const { database, settings } = this.parts;
        const context = { db: database.db, session, reply: settings.reply, warn: this.#warn };
        const outcome = await deliver(context, delivery, result);
        if (outcome.status === 'skipped') this.parts.log.info(`No draft for ticket ${result.id}: ${outcome.reason}`);
        return outcome;
      } catch (error) {
        cut();
        throw explainFailure(error, this.mailbox);
      } finally {
        signal.removeEventListener('abort', cut);
        this.#unused = setTimeout(() => this.close(), KEEP_OPEN_MS).unref();
      }
    });
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      clearTimeout(this.#unused);
      await this.#session?.close();
      this.#session = null;
    });
  }

  #inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const turn = this.#turns.then(work);
    this.#turns = turn.catch(() => {});
    return turn;
  }

  async #connected(): Promise<Session> {
    if (this.#session?.client.usable) return this.#session;
    if (this.#failure && Date.now() < this.#failure.until) throw this.#failure.error;
    try {
      this.#line = new AbortController();
      this.#session = await Session.open(this.mailbox, this.parts, this.#line.signal);
      return this.#session;
    } catch (error) {
      const pause = error instanceof LoginRefused ? PAUSE_AFTER_REFUSAL_MS : PAUSE_AFTER_FAILURE_MS;
      this.#failure = { error, until: Date.now() + pause };
      throw error;
    }
  }
}
