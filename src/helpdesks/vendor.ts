import type { z } from 'zod';
import type { Priority } from '../config/classification.js';
import type { HelpdeskName } from '../config/helpdesks.js';
import type { Log } from '../log.js';
import type { WebhookRequest } from '../tickets/intake/inbound.js';
import type { VendorApi } from '../vendors/apis.js';
import type { Note } from './note.js';

/** A helpdesk's API, logged in. */
export interface Api {
  get<Value>(path: string, schema: z.ZodType<Value>): Promise<Value>;
  send<Value = unknown>(method: 'POST' | 'PUT', path: string, body: object, schema?: z.ZodType<Value>): Promise<Value>;
  /** The same API, with calls that give up when the signal is aborted. */
  until(signal: AbortSignal): Api;
}

/** One message in a conversation. */
export interface Post {
  id: string;
  /** `other` is whatever neither asks nor answers: private notes, bots, automatic mail. */
  author: 'customer' | 'team' | 'other';
  body: { text: string; html?: string } | { html: string };
  sender?: { name?: string | null; email?: string | null } | null;
  sentAt?: Date;
}

/** What a webhook tells of a conversation. It may repeat posts that are known already. */
export interface Activity {
  conversation: string;
  subject?: string | null;
  /** Oldest first. */
  posts: Post[];
}

export interface EventContext {
  headers: WebhookRequest['headers'];
  /** For what the event leaves out. */
  api: Api;
  log: Log;
}

/** A priority as the helpdesk's API writes it. */
export type Level = string | number | null;

/** A conversation's tags and priority as they are now, and the way to change them. */
export interface Labels {
  tags: string[];
  priority?: Level;
  /** Adds tags, keeping those that it has, and sets the priority if one is given. */
  update(change: { add: string[]; priority?: Level }): Promise<void>;
}

/** All that differs from one helpdesk to the next. */
export interface Vendor extends VendorApi {
  name: HelpdeskName;
  /** Absent where the API cannot set one. `initial` is what a ticket has until someone chooses. */
  priorities?: Record<Priority | 'initial', Level>;
  verify(request: WebhookRequest, secret: string): boolean;
  /** Null for an event of no interest. */
  parse(event: unknown, context: EventContext): Promise<Activity | null>;
  /** Never anything that the customer can see. */
  addNote(api: Api, conversation: string, note: Note): Promise<void>;
  /** The bodies of its latest posts, notes among them. */
  recentBodies(api: Api, conversation: string): Promise<string[]>;
  labels(api: Api, conversation: string): Promise<Labels>;
  /** Whom the credentials stand for, which proves that they work. */
  whoAmI(api: Api): Promise<string>;
}
