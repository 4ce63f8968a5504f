import type { Classifier } from '../classify/classifier.js';
import type { Settings } from '../config/schema.js';
import type { Database } from '../db/database.js';
import type { SavedReplies } from '../drafting/saved/saved-replies.js';
import type { Mailboxes } from '../imap/mailboxes.js';
import type { Knowledge } from '../knowledge/knowledge.js';
import type { Log } from '../log.js';
import type { Models } from '../models/types.js';
import type { Retriever } from '../retrieval/retriever.js';
import type { WebhookReceiver } from '../tickets/intake/inbound.js';
import type { Tickets } from '../tickets/types.js';

export type ServiceRole = 'http' | 'poller' | 'worker';

/** What the routes are given. */
export interface ApiParts {
  settings: Settings;
  log: Log;
  database: Database;
  models: Models;
  tickets: Tickets;
  classifier: Classifier;
  knowledge: Knowledge;
  replies: SavedReplies;
  search: Retriever['search'];
  mailboxes: Pick<Mailboxes, 'health'>;
  receivers: readonly WebhookReceiver[];
  apiKey: string;
  /** Without `http`, only the health checks and the metrics are served. */
  roles: readonly ServiceRole[];
}
