import { resolve } from 'node:path';
import type { Settings } from '../../config/schema.js';
import type { Queryable } from '../../db/database.js';
import { type Log, silentLog } from '../../log.js';
import type { Source } from '../article.js';
import { listSources } from '../documents.js';
import { notFromFiles } from '../replies/stored.js';
import { cacheFor } from './cache.js';
import { openFiles } from './files.js';
import { nameOf, type SourceLocation, sourceLocationOf } from './location.js';

export { readArticles } from './read.js';

export interface SourceOptions {
  /** Remembers ETags and what OCR found. Without it, everything is read afresh. */
  db?: Queryable;
  settings?: Pick<Settings, 'env' | 'configDir'>;
  log?: Log;
  signal?: AbortSignal;
  /** It holds saved replies. By default, it holds what it held when it was last read. */
  asReplies?: boolean;
}

/** The articles of a path, a URL or an entry of `sources:`. They are read as they are asked for. */
export async function openSource(location: string | SourceLocation, options: SourceOptions = {}): Promise<Source> {
  const { db, signal, log = silentLog, settings = { env: process.env, configDir: '.' } } = options;
  const origin = typeof location === 'string' ? sourceLocationOf(location) : relativeTo(settings.configDir, location);
  const { path, url, helpCenter, loader = '', args = [], maxPages, exclude } = origin;
  const name = await nameOf(origin);
  const cache = cacheFor(db, name);

  if (options.asReplies ?? origin.replies ?? (db && (await holdsSavedReplies(db, name)))) {
    if (path === undefined) throw notFromFiles(name);
    return { name, items: await (await import('./replies/files.js')).openReplyFiles(path, exclude) };
  }
  if (path !== undefined) return { name, items: await openFiles(path, { cache, log, exclude, signal }) };
  if (helpCenter) {
    const { helpCenterArticles } = await import('./help-centers/open.js');
    return { name, items: helpCenterArticles(helpCenter, origin, { env: settings.env, cache, signal }) };
  }
  if (url) return (await import('./web/crawl.js')).openSite(url, { cache, maxPages, exclude, signal });
  const { importLoader, loaderSource } = await import('./loader.js');
  return loaderSource(await importLoader(loader, args, { ...settings, configDir: resolve(settings.configDir) }), name);
}

const holdsSavedReplies = async (db: Queryable, name: string) =>
  (await listSources(db)).some((source) => source.name === name && source.replies);

function relativeTo(folder: string, origin: SourceLocation): SourceLocation {
  return origin.path ? { ...origin, path: resolve(folder, origin.path) } : origin;
}
