import type { Message } from '../../messages/message.js';
import type { Result } from '../../result.js';
import type { ChannelLocator } from '../intake/inbound.js';
import type { ThreadNews } from '../threads.js';

export type DeliveryProgress = Record<string, string | number | boolean>;

/** One attempt to take a ticket's outcome to one place. */
export interface Delivery {
  /** The same for every attempt. */
  id: string;
  /** Done or failed, never queued. */
  result: Result;
  /** Null when the message could not be read. */
  message: Message | null;
  origin: ChannelLocator;
  /** Ask just before leaving a draft: the steps before that can take long, and the thread moves on meanwhile. */
  threadSince(): Promise<ThreadNews>;
  /** What earlier attempts saved. */
  progress: DeliveryProgress;
  /** Merges into `progress`, durably. Save before a step that must not be repeated, and again after it. */
  save(progress: DeliveryProgress): Promise<void>;
  /** Aborted when the attempt has run too long, or the process is stopping. */
  signal: AbortSignal;
}

export type DeliveryOutcome = { status: 'done' } | { status: 'skipped'; reason: string };

export const skipped = (reason: string): DeliveryOutcome => ({ status: 'skipped', reason });

/** A place that outcomes go to. Whatever `deliver` throws is retried with back-off for a day. */
export interface Deliverer {
  /** Stored with each delivery, so it must stay the same from run to run. */
  target: string;
  /** Deliver again when a ticket is triaged again. Without this, a ticket is delivered here at most once. */
  everyOutcome?: boolean;
  wants(ticket: { account: string; result: Result }): boolean;
  deliver(delivery: Delivery): Promise<DeliveryOutcome>;
}

/** The other side has said when to come back. */
export class RetryLater extends Error {
  override readonly name = 'RetryLater';

  constructor(
    message: string,
    readonly seconds: number,
  ) {
    super(message);
  }
}

/** Trying again cannot help. The delivery is shown as failed until someone retries it. */
export class Undeliverable extends Error {
  override readonly name = 'Undeliverable';
}
