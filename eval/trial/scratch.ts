import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type App, createApp } from '../../src/app.js';
import { openDatabase } from '../../src/db/database.js';
import type { Article } from '../../src/knowledge/article.js';
import { rawFromFields } from '../../src/messages/fields.js';
import type { Message } from '../../src/messages/message.js';
import { parseMessage } from '../../src/messages/parse.js';
import { createModels } from '../../src/models/models.js';
import type { Question } from '../questions/question.js';
import { cached, type Trial } from './trial.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const DROP_EVERYTHING = 'drop schema if exists public, pgboss cascade; create schema public';

async function withScratchFolder<Value>(work: (folder: string) => Promise<Value>): Promise<Value> {
  const folder = mkdtempSync(join(tmpdir(), 'firstreply-eval-'));
  const remove = () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  const stop = (signal: NodeJS.Signals) => {
    remove();
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of SIGNALS) process.once(signal, stop);
  try {
    return await work(folder);
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
    remove();
  }
}

interface Contents {
  articles: readonly Article[];
  chunkHeaders: boolean;
}

type WithApp = <Value>(contents: Contents, work: (app: App) => Promise<Value>) => Promise<Value>;

/**
 * Lends applications, one at a time, with the user's settings but on an embedded database that holds the given
 * articles alone, and any `--history`. The database and the models take seconds to start, so they start only once.
 */
export function withScratchApps<Value>(trial: Trial, run: (withApp: WithApp) => Promise<Value>): Promise<Value> {
  return withScratchFolder(async (dataDir) => {
    const { log, flags } = trial;
    const settings = { ...trial.settings, dataDir, databaseUrl: undefined };
    const database = await openDatabase(settings);
    const models = createModels(settings.models, { log, env: settings.env, configDir: settings.configDir });
    const lendModels = () => cached({ ...models, close: async () => {} }, trial);
    let isUsed = false;

    const withApp: WithApp = async ({ articles, chunkHeaders }, work) => {
      if (isUsed) await database.pool.query(DROP_EVERYTHING);
      isUsed = true;
      const app = await createApp(settings, { log, chunkHeaders, wrapModels: lendModels });
      try {
        await app.knowledge.ingestArticles('eval', articles);
        if (flags.history) await app.classifier.learn(flags.history);
        return await work(app);
      } finally {
        await app.close();
      }
    };
    return run(withApp).finally(() => models.close().finally(database.close));
  });
}

export const withScratchApp = <Value>(trial: Trial, contents: Contents, work: (app: App) => Promise<Value>) =>
  withScratchApps(trial, (withApp) => withApp(contents, work));

/** A question is cleaned as any ticket is. */
export const asTicket = ({ subject, text }: Question): Promise<Message> =>
  parseMessage(rawFromFields({ subject, text }));
