import type { Classifier } from '../classify/classifier.js';
import type { Settings } from '../config/schema.js';
import type { Database } from '../db/database.js';
import type { Knowledge } from '../knowledge/knowledge.js';
import type { Log } from '../log.js';

/** What the mailboxes need of the rest of the application. */
export interface MailboxParts {
  database: Database;
  settings: Pick<Settings, 'mailboxes' | 'env' | 'reply'>;
  log: Log;
  classifier: Pick<Classifier, 'categories' | 'learnBatches'>;
  knowledge: Pick<Knowledge, 'putArticles' | 'listDocuments' | 'removeDocument'>;
}
