import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { FirstreplyError } from '../../../errors.js';
import { readBytes, unreadable } from '../../../files/text.js';
import { listFiles } from '../../../files/walk.js';
import type { Article, Skipped } from '../../article.js';
import { excluder } from '../exclusions.js';
import { failed, keyIn, leftOut } from '../fields.js';
import { whyUnreadable } from '../read.js';
import { holdsReplies, readReplies } from './read.js';

type Items = AsyncIterable<Article | Skipped>;

/** The saved replies of a file, or of every file below a folder. */
export async function openReplyFiles(path: string, exclude?: string[]): Promise<Items> {
  const stats = await stat(path).catch((error) => Promise.reject(unreadable(path, error)));
  if (stats.isDirectory()) return folderItems(path, excluder(exclude));
  if (holdsReplies(path)) return fileItems(path, basename(path));
  throw new FirstreplyError(
    `Cannot read saved replies from ${path}: ${whyUnreadable(path)}`,
    'Save them as CSV, XLSX or JSON, or as one text, Markdown, HTML or Word file each.',
  );
}

async function* folderItems(folder: string, isExcluded: (key: string) => boolean): Items {
  for (const path of await listFiles(folder)) {
    const key = keyIn(folder, path);
    if (isExcluded(key)) yield leftOut(key, 'excluded');
    else if (/^readme\.\w+$/i.test(basename(key))) yield leftOut(key, 'describes the folder');
    else if (holdsReplies(key)) yield* fileItems(path, key);
    else yield leftOut(key, whyUnreadable(key));
  }
}

async function* fileItems(path: string, key: string): Items {
  try {
    yield* await readReplies(key, await readBytes(path));
  } catch (error) {
    yield failed(key, error);
  }
}
