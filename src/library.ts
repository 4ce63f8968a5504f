import { Document } from '@langchain/core/documents';
import { BaseRetriever } from '@langchain/core/retrievers';
import { z } from 'zod';
import { type App, type AppOptions, createApp } from './app.js';
import { loadSettings } from './config/load.js';
import type { Environment, SettingsInput } from './config/schema.js';
import type { SavedReplies } from './drafting/saved/saved-replies.js';
import { FirstreplyError } from './errors.js';
import type { IngestOptions, IngestSummary } from './knowledge/ingest.js';
import { notFromFiles } from './knowledge/replies/stored.js';
import { type DocumentLoader, loaderSource } from './knowledge/sources/loader.js';
import { openSource } from './knowledge/sources/open.js';
import { type Log, silentLog } from './log.js';
import { messageFieldsSchema, rawFromFields } from './messages/fields.js';
import type { MessageFields, RawMessage } from './messages/message.js';
import type { Evidence, Result } from './result.js';
import type { SearchOptions } from './retrieval/retriever.js';

/** Any setting of `firstreply.yaml`, which wins over the file and the environment, and these. */
export type FirstreplyOptions = SettingsInput &
  Pick<AppOptions, 'chatModel' | 'embeddings'> & {
    /** A config file, or false for none. By default `firstreply.yaml`, if there is one. */
    config?: string | false;
    /** By default the process's environment, over `.env`. */
    env?: Environment;
    /** By default warnings go to standard error, and nothing else is said. */
    log?: Log;
  };

export interface Firstreply {
  /**
   * Adds or refreshes a file, a folder, a site or what a LangChain loader gives. `name` names a loader's source, and
   * `replies` says that a file or folder holds saved replies.
   */
  ingest(
    source: string | DocumentLoader,
    options?: IngestOptions & { name?: string; replies?: boolean },
  ): Promise<IngestSummary>;
  /** Takes in an export of past tickets: their categories and their replies. */
  learn: App['classifier']['learn'];
  /** Saved replies, which are drafted word for word, and those that past replies suggest. */
  replies: SavedReplies;
  search(query: string, options?: SearchOptions): Promise<{ evidence: Evidence[] }>;
  /** Stores and triages a message: its fields, its plain text, or the bytes of an `.eml`. */
  triage(message: MessageFields | string | Uint8Array): Promise<Result>;
  /** The articles as a LangChain retriever. It leaves internal ones out, since a chain may show what it gets. */
  asRetriever(options?: SearchOptions): BaseRetriever;
  close(): Promise<void>;
}

const warningsOnly: Log = { ...silentLog, warn: (message) => console.warn(`firstreply: ${message}`) };

export function createFirstreply(options: FirstreplyOptions = {}): Promise<Firstreply> {
  return openFirstreply(options);
}

/** Not exported from the package. With `wrapModels`, several instances can use models that are loaded once. */
export async function openFirstreply(
  options: FirstreplyOptions,
  wrapModels?: AppOptions['wrapModels'],
): Promise<Firstreply> {
  const { config, env, log = warningsOnly, chatModel, embeddings, ...overrides } = options;
  const app = await createApp(await loadSettings({ config, env, overrides }), {
    log,
    chatModel,
    embeddings,
    wrapModels,
  });
  let closing: Promise<void> | undefined;
  return {
    async ingest(source, { name, replies, ...filing } = {}) {
      if (!replies)
        return app.knowledge.ingest(typeof source === 'string' ? source : loaderSource(source, name), filing);
      if (typeof source !== 'string') throw notFromFiles('a loader');
      return app.knowledge.ingest(await openSource(source, { asReplies: true }), filing);
    },
    learn: (path, given) => app.classifier.learn(path, given),
    replies: app.replies,
    search: app.search,
    triage: async (message) => app.tickets.triageNow({ account: 'library', channel: 'library', raw: rawOf(message) }),
    asRetriever: (given) => new ArticleRetriever((query) => app.search(query, given)),
    close() {
      closing ??= app.close();
      return closing;
    },
  };
}

function rawOf(message: MessageFields | string | Uint8Array): RawMessage {
  if (message instanceof Uint8Array) return { format: 'mime', bytes: Buffer.from(message) };
  const fields = messageFieldsSchema.safeParse(typeof message === 'string' ? { text: message } : message);
  if (fields.success) return rawFromFields(fields.data);
  const problem = z.prettifyError(fields.error).replace(/✖ /g, '').replace(/\s+/g, ' ');
  throw new FirstreplyError(
    `The message is not valid: ${problem}`,
    'Give { subject, text }, a string, or the bytes of an .eml.',
  );
}

class ArticleRetriever extends BaseRetriever {
  lc_namespace = ['firstreply'];
  readonly #search: (query: string) => Promise<{ evidence: Evidence[] }>;

  constructor(search: (query: string) => Promise<{ evidence: Evidence[] }>) {
    super();
    this.#search = search;
  }

  override async _getRelevantDocuments(query: string): Promise<Document[]> {
    const { evidence } = await this.#search(query);
    return evidence.flatMap(({ text, internal, ...metadata }) =>
      internal ? [] : new Document({ pageContent: text, metadata }),
    );
  }
}
