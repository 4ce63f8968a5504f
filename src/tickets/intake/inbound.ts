import type { IncomingHttpHeaders } from 'node:http';
import type { RawMessage } from '../../messages/message.js';

/** What a channel needs to find a message again, such as a UID or a conversation's id. */
export type ChannelLocator = Record<string, string | number>;

/** A message as a channel hands it over. */
export interface Inbound {
  /** The mailbox, helpdesk or API that it came through. Repeats and threads are recognised within an account. */
  account: string;
  /** `imap`, `file`, `api`, `webhook` or a helpdesk's name. */
  channel: string;
  /** How the result names its source. By default the caller's id or the Message-ID. */
  ref?: string;
  raw: RawMessage;
  /** Why the channel could not read it whole. It is kept as failed, with whatever `raw` holds, such as its headers. */
  unreadable?: string;
  /** Stands for the content when repeats are recognised, for a channel that may word the same message anew. */
  identity?: string;
  /** A repeat replaces it, so that a delivery finds the message where it is now. */
  origin?: ChannelLocator;
  /** A helpdesk's id for the conversation: messages that share one are a thread. */
  conversation?: string;
  /** Search only these collections of articles. */
  collections?: string[];
  /** Mail from these is our own, and is ignored. */
  ownAddresses?: string[];
  /** When the channel got it, which orders a thread. By default its Date header, or now. */
  receivedAt?: Date;
}

export type Accepted =
  | { outcome: 'queued' | 'failed' | 'repeat'; id: string }
  /** It was removed by `forget` or by age, and stays so. */
  | { outcome: 'forgotten'; id: null };

/** What the team really answered. It belongs to the ticket that `references` or `conversation` leads to. */
export interface TeamReply {
  account: string;
  /** Its Message-ID, or the helpdesk's id for it. The same reply is recorded once. */
  id: string | null;
  /** Oldest first. */
  references?: string[];
  conversation?: string;
  text: string;
  sentAt?: Date;
}

export interface WebhookRequest {
  /** Exactly as it was sent, since that is what is signed. */
  body: Buffer;
  headers: IncomingHttpHeaders;
  query: URLSearchParams;
}

/** What answers `POST /webhooks/<name>`. */
export interface WebhookReceiver {
  name: string;
  /** False gives a 401, and `parse` is not called. */
  verify(request: WebhookRequest): boolean;
  /**
   * What the event holds, which is stored before the answer is sent; nothing, for an event of no interest.
   * A `SyntaxError` or `ZodError` gives a 400, and any other failure a 503, which invites the sender to retry.
   */
  parse(request: WebhookRequest): Promise<{ messages?: Inbound[]; replies?: TeamReply[] }>;
}
