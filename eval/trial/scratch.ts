import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type App, createApp } from '../../src/app.js';
import type { Article } from '../../src/knowledge/article.js';
import { rawFromFields } from '../../src/messages/fields.js';
import type { Message } from '../../src/messages/message.js';
import { parseMessage } from '../../src/messages/parse.js';
import type { Question } from '../questions/question.js';
import { cached, type Trial } from './trial.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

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

/** Lends the application with the user's settings, on an embedded database of these articles and any `--history`. */
export function withScratchApp<Value>(
  trial: Trial,
  { articles, chunkHeaders }: { articles: readonly Article[]; chunkHeaders: boolean },
  work: (app: App) => Promise<Value>,
): Promise<Value> {
  return withScratchFolder(async (dataDir) => {
    const settings = { ...trial.settings, dataDir, databaseUrl: undefined };
    const app = await createApp(settings, {
      log: trial.log,
      chunkHeaders,
      wrapModels: (models) => cached(models, trial),
    });
    try {
      await app.knowledge.ingestArticles('eval', articles);
      if (trial.flags.history) await app.classifier.learn(trial.flags.history);
      return await work(app);
    } finally {
      await app.close();
    }
  });
}

/** A question is cleaned as any ticket is. */
export const asTicket = ({ subject, text }: Question): Promise<Message> =>
  parseMessage(rawFromFields({ subject, text }));
