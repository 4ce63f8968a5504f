import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { App } from '../../app.js';
import type { Settings } from '../../config/schema.js';
import { describeError, FirstreplyError, UsageError } from '../../errors.js';
import { unreadable } from '../../files/text.js';
import type { IngestSummary } from '../../knowledge/ingest.js';
import { forgetCache } from '../../knowledge/sources/cache.js';
import { nameOf, sourceLocationOf } from '../../knowledge/sources/location.js';
import { type Refresh, refreshSource } from '../../knowledge/sources/schedule.js';
import { settingsFor, withApp } from '../context.js';
import { print, printJson } from '../terminal.js';
import { counted, faultsOf, showError, showSources, showSummary, totals } from './summary.js';

export interface IngestFlags {
  collection?: string;
  internal?: boolean;
  replies?: boolean;
  maxPages?: number;
  remove?: boolean;
  list?: boolean;
  json?: boolean;
}

export async function runIngest(locations: string[], flags: IngestFlags, command: Command): Promise<void> {
  const { json, remove, list, ...overrides } = flags;
  if (flags.replies && flags.internal)
    throw new UsageError('Saved replies are sent, so they cannot be internal', 'Give --replies or --internal.');
  const settings = await settingsFor(command);
  const inApp = (work: (app: App) => Promise<void>) => withApp(command, work, { settings });
  if (list) return inApp(async ({ knowledge }) => showSources(await knowledge.listSources(), json));
  if (locations.some((location) => !location.trim()))
    throw new UsageError('A path is empty', 'Name a file, a folder or a URL.');
  if (locations.length === 0 && (remove || settings.sources.length === 0 || Object.keys(overrides).length > 0)) {
    throw new UsageError(
      'No source was named',
      'Name a file, a folder or a URL, as in "firstreply ingest ./articles". Or list "sources" in the config, and give no options.',
    );
  }
  if (remove) return inApp((app) => removeSources(app, locations, json));

  const named = await Promise.all(
    locations.map(async (location) => ({ ...(await sourceAt(location, settings)), ...overrides })),
  );
  // A mistyped path should not have to wait for the database and the models.
  const { path } = locations.length === 1 ? sourceLocationOf(locations[0] ?? '') : {};
  if (path) await stat(path).catch((error) => Promise.reject(unreadable(path, error)));
  return inApp(async (app) => {
    await app.catchUp();
    await ingestSources(app, named.length > 0 ? named : settings.sources, json);
  });
}

/** A source that the config names too is read with its settings there. */
async function sourceAt(location: string, { sources, configDir }: Settings): Promise<Refresh> {
  const origin = sourceLocationOf(location);
  const name = await nameOf(origin);
  const names = await Promise.all(sources.map((source) => nameOf(source, configDir)));
  return sources[names.indexOf(name)] ?? (origin.path ? { path: resolve(origin.path) } : origin);
}

async function ingestSources(app: App, sources: Refresh[], json = false): Promise<void> {
  const summaries: IngestSummary[] = [];
  const errors: { source: string; error: string }[] = [];
  for (const source of sources) {
    try {
      const summary = await refreshSource(app, source);
      summaries.push(summary);
      const stored = (await app.knowledge.listSources()).find(({ name }) => name === summary.source);
      const replies = stored?.replies ?? source.replies ?? false;
      if (!json) showSummary(summary, replies);
      faultsOf(summary, replies).forEach(fail);
    } catch (error) {
      if (sources.length === 1) throw error;
      errors.push({ source: await nameOf(source, app.settings.configDir), error: describeError(error) });
      fail(error);
    }
  }
  if (json) printJson({ ...totals(summaries), sources: [...summaries, ...errors] });
}

function fail(error: unknown): void {
  showError(error);
  process.exitCode = 1;
}

async function removeSources({ knowledge, database, settings, log }: App, locations: string[], json = false) {
  const stored = new Map((await knowledge.listSources()).map((source) => [source.name, source]));
  const names = await Promise.all(locations.map((each) => (stored.has(each) ? each : nameOf(sourceLocationOf(each)))));
  const unknown = names.find((name) => !stored.has(name));
  if (unknown)
    throw new FirstreplyError(`${unknown} has not been ingested`, '"firstreply ingest --list" shows what has.');

  const configured = await Promise.all(settings.sources.map((source) => nameOf(source, settings.configDir)));
  let removed = 0;
  for (const name of names) {
    const count = await knowledge.removeSource(name);
    await forgetCache(database.db, name);
    removed += count;
    if (!json) print(`Removed ${counted(count, stored.get(name)?.replies)} of ${name}`);
    if (configured.includes(name)) log.warn(`${name} is still in the config's sources, so "serve" will read it again.`);
  }
  if (json) printJson({ removed });
}
