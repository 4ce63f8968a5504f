import type { Priority } from '../config/classification.js';
import type { Result, Triage } from '../result.js';
import type { Accepted, Inbound, TeamReply } from './intake/inbound.js';

export interface TicketFilter {
  /** `failed` also takes tickets whose delivery has failed, or is being tried again. */
  status?: Result['status'];
  action?: Triage['action'];
  category?: string;
  priority?: Priority;
  team?: string;
  thread?: string;
  /** Words that the subject or text holds, or the sender's address. */
  text?: string;
  /** Whether it was ignored, closed or replied to, or its draft was judged. */
  handled?: boolean;
  /** `newest` by default; `priority` is the most urgent first, and within that the oldest. */
  order?: 'newest' | 'priority';
  limit?: number;
  /** The `next` of the page before. */
  cursor?: string;
}

export interface Feedback {
  category?: string;
  priority?: Priority;
  draft?: 'accepted' | 'edited' | 'rejected';
  /** The draft as it was edited. */
  text?: string;
  /** True closes a ticket without a word on its draft; false reopens it, and takes back that word. */
  handled?: boolean;
}

export interface Tickets {
  /** Opens the queue now, so that the first message does not wait for that. */
  prepare(): Promise<void>;
  /** Stores a message once and queues its triage, in one transaction. A bad message is kept as failed. */
  accept(inbound: Inbound): Promise<Accepted>;
  /** Stores a message and triages it afresh, even a repeat. A bad message gives a failed result. */
  triageNow(inbound: Inbound): Promise<Result>;
  /** Triages a message and stores nothing. */
  preview(inbound: Inbound): Promise<Result>;
  /** Tries every waiting triage and delivery now. `undelivered` counts the deliveries that did not go through. */
  drain(options?: { onResult?(result: Result): void; signal?: AbortSignal }): Promise<{ undelivered: number }>;
  /** Works until the signal is aborted, then finishes or returns the work in hand. */
  work(signal: AbortSignal): Promise<void>;
  /** Calls the listener with each outcome that this process stores, until the function it gives is called. */
  onResult(listener: (result: Result) => void): () => void;
  get(id: string): Promise<Result | null>;
  list(filter?: TicketFilter): Promise<{ tickets: Result[]; next: string | null }>;
  /** Queues again what has failed, for one ticket or for all. */
  retry(id?: string): Promise<{ tickets: number; deliveries: number }>;
  /** Null when there is no such ticket. */
  feedback(id: string, feedback: Feedback): Promise<Result | null>;
  /** The id of the ticket that it answers, or null when it answers none. */
  recordReply(reply: TeamReply): Promise<string | null>;
  close(): Promise<void>;
}
