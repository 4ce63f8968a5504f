export type MessageKind = 'request' | 'auto_reply' | 'bounce' | 'bulk' | 'own';

export interface Address {
  name: string | null;
  address: string;
}

export interface Attachment {
  name: string;
  /** Null when the file holds no text that can be read within the limits. */
  text: string | null;
}

/** A message as JSON: a row of a `.jsonl` file, or the body of a request. */
export interface MessageFields {
  id?: string;
  subject?: string;
  text?: string;
  html?: string;
  from?: string;
}

/** A message as it arrived. For `json`, the bytes are `MessageFields` in UTF-8. */
export interface RawMessage {
  format: 'mime' | 'json';
  bytes: Buffer;
}

/** A message read from a file, or why it could not be. `ref` is the row's id, else its place. */
export type MessageInput = { ref: string; raw: RawMessage } | { ref: string; error: string };

/** One inbound message, decoded and cleaned. No string in it holds a NUL or half a surrogate pair. */
export interface Message {
  /** The Message-ID with its angle brackets, or the caller's id. */
  id: string | null;
  /** The ids of earlier messages in its thread, oldest first. */
  references: string[];
  from: Address | null;
  replyTo: Address | null;
  to: Address[];
  date: Date | null;
  subject: string;
  /** What the sender newly wrote, without quoted history, signature or legal footer. */
  text: string;
  /** The start of the history that a reply quotes. Its sender could have changed it. */
  quoted?: string;
  attachments: Attachment[];
  kind: MessageKind;
  /** Why it is not a request, in words. */
  kindReason: string | null;
  /** SHA-256 of the content without transport headers: the same for one message delivered twice. */
  contentHash: string;
}

/** An earlier message of a ticket's thread. */
export interface ThreadEntry {
  author: 'customer' | 'team';
  text: string;
}
