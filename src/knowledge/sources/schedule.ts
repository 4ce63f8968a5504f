import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '../../config/schema.js';
import type { SourceSettings } from '../../config/sources.js';
import type { Database } from '../../db/database.js';
import { describeError } from '../../errors.js';
import type { Log } from '../../log.js';
import type { IngestSummary } from '../ingest.js';
import type { Knowledge } from '../knowledge.js';
import { nameOf } from './location.js';
import { openSource } from './open.js';

const RETRY_MINUTES = 10;
const MAX_LOGGED_FAILURES = 10;

export type Refresh = Omit<SourceSettings, 'refreshMinutes'>;

export interface RefreshParts {
  database: Pick<Database, 'db'>;
  settings: Pick<Settings, 'sources' | 'env' | 'configDir'>;
  knowledge: Pick<Knowledge, 'ingest'>;
  log: Log;
}

export async function refreshSource(
  { database, settings, knowledge, log }: RefreshParts,
  source: Refresh,
  signal?: AbortSignal,
): Promise<IngestSummary> {
  const { collection, internal } = source;
  return knowledge.ingest(await openSource(source, { db: database.db, settings, log, signal }), {
    collection,
    internal,
  });
}

/** Reads each of `sources:` now and then on its schedule, one at a time, until `signal` aborts. Never rejects. */
export async function keepSourcesFresh(parts: RefreshParts, signal: AbortSignal): Promise<void> {
  const schedule = parts.settings.sources.map((source) => ({ source, due: 0 }));
  while (!signal.aborted) {
    const [next] = schedule.sort((one, other) => one.due - other.due);
    if (!next) return void (await once(signal, 'abort'));
    await sleep(Math.max(next.due - Date.now(), 0), undefined, { signal }).catch(() => {});
    if (signal.aborted) return;
    const { refreshMinutes } = next.source;
    const succeeded = await refreshAndLog(parts, next.source, signal);
    next.due = Date.now() + 60_000 * (succeeded ? refreshMinutes : Math.min(refreshMinutes, RETRY_MINUTES));
  }
}

async function refreshAndLog(parts: RefreshParts, source: SourceSettings, signal: AbortSignal): Promise<boolean> {
  const { log, settings } = parts;
  try {
    const { skipped, ...counts } = await refreshSource(parts, source, signal);
    if (counts.added + counts.updated + counts.removed > 0) log.info(`Refreshed ${counts.source}`, counts);
    for (const { key, reason } of skipped.filter(({ failed }) => failed).slice(0, MAX_LOGGED_FAILURES)) {
      log.warn(`Could not read ${key}: ${reason}`, { source: counts.source });
    }
    return true;
  } catch (error) {
    const name = await nameOf(source, settings.configDir);
    if (!signal.aborted)
      log.warn(`Could not refresh ${name}, so its articles stay as they are: ${describeError(error)}`);
    return false;
  }
}
