import { resolve } from 'node:path';
import { eq, isNull, sql } from 'drizzle-orm';
import type { Settings } from '../config/schema.js';
import { type Database, openDatabase, queryRows } from '../db/database.js';
import { documents } from '../db/schema/knowledge.js';
import { deliveries, tickets } from '../db/schema/tickets.js';
import { examine, tooWeak } from '../drafting/written/guarded-chat.js';
import { describeError } from '../errors.js';
import { createHelpdesks } from '../helpdesks/helpdesks.js';
import { checkMailboxes } from '../imap/check.js';
import type { Log } from '../log.js';
import { checkModels } from '../models/check.js';
import { createModels } from '../models/models.js';
import type { ChatModel } from '../models/types.js';

export interface Check {
  name: string;
  ok: boolean;
  /** What was found and, when it is not ok, the fix. */
  detail: string;
}

/** Tries each part by itself, not through the application, so that one failure does not hide the others. */
export async function* runChecks(settings: Settings, log: Log): AsyncGenerator<Check> {
  const opening = openDatabase(settings);
  const database = await opening.catch(() => null);
  // The checks say what is wrong; downloads still show their progress.
  const models = createModels(settings.models, {
    log: { ...log, warn() {} },
    env: settings.env,
    configDir: settings.configDir,
  });
  try {
    yield* await attempt('database', async () => checkDatabase(await opening, settings));
    const modelChecks = await attempt('models', () => checkModels(models, settings.models));
    yield* modelChecks;
    const chat = modelChecks.some(({ name, ok }) => name === 'chat model' && ok) && (await models.chat());
    if (chat) yield* await attempt(CHAT_READER, () => checkReading(chat, database, settings));
    yield* await attempt('mailboxes', async () => {
      const checks = await checkMailboxes({ database, settings });
      return checks.length > 0 ? checks : [{ name: 'mailboxes', ok: true, detail: 'none: set FIRSTREPLY_IMAP_URL' }];
    });
    yield* await attempt('helpdesks', () => createHelpdesks({ settings, log }).check());
  } finally {
    await Promise.all([models.close(), database?.close()]);
  }
}

const CHAT_READER = 'written drafts';

async function checkReading(chat: ChatModel, database: Database | null, settings: Settings): Promise<Check[]> {
  const { isCapable, misses } = await examine(chat, { db: database?.db, settings });
  if (!isCapable) throw tooWeak(chat, misses);
  const outcome =
    misses.length > 0 ? `it passed all built-in tickets but one, where it ${misses}` : 'it passed all built-in tickets';
  return [{ name: CHAT_READER, ok: true, detail: `${chat.id} is capable enough to be the reader: ${outcome}` }];
}

async function attempt(name: string, check: () => Promise<Check[]>): Promise<Check[]> {
  try {
    return await check();
  } catch (error) {
    return [{ name, ok: false, detail: describeError(error) }];
  }
}

async function checkDatabase({ db }: Database, { databaseUrl, dataDir }: Settings): Promise<Check[]> {
  const [versions] = await queryRows<{ postgres: string; pgvector: string }>(
    db,
    sql`select split_part(current_setting('server_version'), ' ', 1) as postgres, extversion as pgvector
        from pg_extension where extname = 'vector'`,
  );
  const url = databaseUrl ? new URL(databaseUrl) : null;
  const place = url ? `at ${url.host}${url.pathname}` : `embedded in ${resolve(dataDir)}`;
  const articles = await db.$count(documents, isNull(documents.removedAt));
  const failed =
    (await db.$count(tickets, eq(tickets.status, 'failed'))) +
    (await db.$count(deliveries, eq(deliveries.status, 'failed')));
  const stored = `${await db.$count(tickets)} stored`;
  return [
    {
      name: 'database',
      ok: true,
      detail: `Postgres ${versions?.postgres} with pgvector ${versions?.pgvector}, ${place}`,
    },
    {
      name: 'articles',
      ok: true,
      detail:
        articles > 0 ? `${articles} stored` : 'none yet, so there will be no drafts: run "firstreply ingest <folder>"',
    },
    {
      name: 'tickets',
      ok: true,
      detail: failed > 0 ? `${stored}, ${failed} set aside: see "firstreply tickets --failed"` : stored,
    },
  ];
}
