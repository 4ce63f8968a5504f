import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { FirstreplyError } from '../../errors.js';
import { readJsonLines } from '../../files/json-lines.js';
import { decodeText, readBytes, unreadable } from '../../files/text.js';
import { listFiles } from '../../files/walk.js';
import type { Log } from '../../log.js';
import type { Article, Skipped } from '../article.js';
import { type Cache, unlessUnchanged } from './cache.js';
import { corpusArticles } from './corpus.js';
import { excluder } from './exclusions.js';
import { failed, keyIn, leftOut } from './fields.js';
import { kindOf, readArticles, whyUnreadable } from './read.js';

type Items = AsyncIterable<Article | Skipped>;

const PICTURE =
  /(?:!\[[^\]\n]*\]\(<?|\bsrc=["']?|^\[[^\]\n]+\]: *)([^\n"'>)]{1,300}?\.(?:png|jpe?g|tiff?|webp|bmp))/gim;

interface FileOptions {
  cache: Cache;
  log: Log;
  exclude?: string[];
  signal?: AbortSignal;
}

/** The articles of a file, or of every file below a folder. */
export async function openFiles(path: string, options: FileOptions): Promise<Items> {
  const stats = await stat(path).catch((error) => Promise.reject(unreadable(path, error)));
  if (stats.isDirectory()) return folderItems(path, options);
  if (kindOf(path)) return fileItems(path, basename(path), options);
  throw new FirstreplyError(
    `Cannot ingest ${path}: ${whyUnreadable(path)}`,
    'Save it as PDF, DOCX, XLSX, HTML or Markdown.',
  );
}

async function* folderItems(folder: string, options: FileOptions): Items {
  const { cache, exclude, signal } = options;
  const isExcluded = excluder(exclude);
  const isImage = (path: string) => Number(kindOf(path) === 'image');
  const illustrations = new Set<string>();
  // Images come last, when it is known which of them only illustrate an article.
  for (const path of (await listFiles(folder)).sort((one, other) => isImage(one) - isImage(other))) {
    signal?.throwIfAborted();
    const key = keyIn(folder, path);
    if (isExcluded(key)) yield leftOut(key, 'excluded');
    else if (!kindOf(key)) yield leftOut(key, whyUnreadable(key));
    else if (illustrations.has(basename(key))) yield leftOut(key, 'illustrates an article');
    else yield* fileItems(path, key, options, illustrations);
  }
  await cache.prune();
}

async function* fileItems(path: string, key: string, { cache, log }: FileOptions, illustrations?: Set<string>): Items {
  const kind = kindOf(key) ?? '';
  try {
    if (kind === 'corpus') return yield* corpusArticles(key, readJsonLines(path));
    const [bytes, { mtime }] = await Promise.all([readBytes(path), stat(path)]);
    const isSlow = /^(?:pdf|docx|xlsx|image)$/.test(kind);
    const items = await (isSlow ? readCached(key, bytes, cache, log) : readArticles(key, bytes));
    if (/^(?:markdown|mdx|html)$/.test(kind)) {
      for (const [, target = ''] of decodeText(bytes).matchAll(PICTURE))
        illustrations?.add(basename(target).replaceAll('%20', ' '));
    }
    yield* items.map((item) => ('text' in item ? { ...item, date: item.date ?? mtime } : item));
  } catch (error) {
    yield failed(key, error);
  }
}

function readCached(key: string, bytes: Buffer, cache: Cache, log: Log) {
  const progress = log.progress(`Reading ${key}, page`);
  let pages = 0;
  const read = () => readArticles(key, bytes, () => progress.update(++pages, 0)).finally(() => progress.finish());
  return unlessUnchanged(cache, key, createHash('sha256').update(bytes).digest('hex'), read);
}
