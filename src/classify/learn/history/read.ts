import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { FirstreplyError } from '../../../errors.js';
import { narrow, peek } from '../../../files/lines.js';
import { readChunks, unreadable } from '../../../files/text.js';
import { looksLikeMbox } from '../../../messages/mbox.js';
import type { Columns } from './columns.js';
import type { History } from './history.js';
import { readMail } from './mail.js';
import { readRows } from './rows.js';

/** The tickets of a helpdesk's export or of a mailbox, in the file's order. */
export async function readHistory(path: string, told: Columns = {}): Promise<History> {
  const extension = extname(path).toLowerCase();
  const entry = await stat(path).catch((error) => Promise.reject(unreadable(path, error)));
  if (entry.isDirectory() || extension === '.eml') return readMail(path);
  if (/^\.(?:xlsx?|ods|numbers)$/.test(extension)) {
    throw new FirstreplyError(`${path} is a spreadsheet`, 'Save it as CSV, and give that.');
  }
  const { head, chunks } = await peek(narrow(readChunks(path)));
  await chunks[Symbol.asyncIterator]().return?.();
  if (looksLikeMbox(head)) return readMail(path);
  const isJson = /^\.(?:jsonl?|ndjson)$/.test(extension) || /^\W*\{\s*"/.test(head.toString('utf8', 0, 100));
  return readRows(path, /^\.(?:jsonl|ndjson)$/.test(extension) ? 'jsonl' : isJson ? 'json' : 'table', told);
}
