import { describeError, FirstreplyError } from '../../../errors.js';
import { convertDocument } from '../../../files/convert.js';
import { parseJson } from '../../../files/json-lines.js';
import { parseTable } from '../../../files/table.js';
import { decodeText, isBinary, notText, withoutFence } from '../../../files/text.js';
import type { Article, Skipped } from '../../article.js';
import { replyArticle } from '../../replies/stored.js';
import { fieldsOf, leftOut, titleFromName, toText } from '../fields.js';
import { isDraft, splitFrontMatter } from '../markdown.js';
import { kindOf } from '../read.js';
import { holdsCustomers } from '../sheets.js';
import { fromCell, fromHtml, fromMarkdown } from './plain-text.js';
import {
  namesText,
  namesTitle,
  noTextColumn,
  REPLY_COLUMNS,
  type ReplyRecord,
  recordOf,
  recordReplies,
  useWhenOf,
} from './records.js';

type Item = Article | Skipped;

const JSON_FILE = /\.(?:json|jsonl|ndjson)$/i;

export const holdsReplies = (name: string) =>
  JSON_FILE.test(name) || /^(?:markdown|text|html|docx|csv|xlsx)$/.test(kindOf(name) ?? '');

/** The saved replies in one file: one in a document, one for each row of a sheet or an export. */
export async function readReplies(name: string, bytes: Buffer): Promise<Item[]> {
  const kind = kindOf(name);
  if (kind === 'docx') return [documentReply(name, (await convertDocument(kind, name, bytes)).markdown, fromMarkdown)];
  if (kind === 'xlsx')
    return sheetReplies(
      name,
      (await convertDocument(kind, name, bytes)).map(({ rows }) => rows),
    );
  if (isBinary(bytes)) throw notText(name);
  const text = decodeText(bytes);
  if (!text.trim()) return [leftOut(name, 'no text')];
  if (JSON_FILE.test(name)) return jsonReplies(name, withoutFence(text));
  if (kind === 'csv') {
    const { columns, labels, rows } = parseTable(name, text, REPLY_COLUMNS);
    return sheetReplies(name, [[labels, ...rows.map(({ cells }) => columns.map((column) => cells[column] ?? ''))]]);
  }
  if (kind === 'markdown') return [documentReply(name, text, fromMarkdown)];
  return [documentReply(name, kind === 'html' ? await fromHtml(text) : await fromCell(text), (plain) => plain)];
}

/** A heading or a subject line at the top names the reply, and is not sent. */
function documentReply(name: string, content: string, toPlain: (body: string) => string): Item {
  const { fields, body } = splitFrontMatter(content);
  if (isDraft(fields)) return leftOut(name, 'marked as a draft');
  const [top = '', heading = ''] = /^\s*(?:#{1,3} +|(?:subject|title): *)(.+)\n/i.exec(body) ?? [];
  return replyArticle(name, {
    title: toText(fields.title) || toPlain(heading) || titleFromName(name),
    text: toPlain(body.slice(top.length)),
    useWhen: useWhenOf(recordOf(fields)).join('\n'),
  });
}

async function sheetReplies(name: string, sheets: string[][][]): Promise<Item[]> {
  const tables = sheets.flatMap((rows) => {
    const headers = rows.filter(namesText);
    const header = headers.find((row) => namesTitle(row) && row.filter(Boolean).length > 1) ?? headers[0];
    return header ? { header, rows: rows.slice(rows.indexOf(header) + 1) } : [];
  });
  if (tables.length === 0) throw noTextColumn(name, sheets[0]?.[0] ?? []);
  if (tables.some(({ header, rows }) => holdsCustomers(header, rows))) throw pastTickets(name);
  const records = tables.flatMap(({ header, rows }) =>
    rows
      // Exports that were joined into one repeat their header.
      .filter((row) => row.join() !== header.join())
      .map((row) => recordOf(Object.fromEntries(header.map((label, at) => [label, row[at] ?? ''])))),
  );
  return records.length > 0 ? checkedReplies(name, records) : [leftOut(name, 'no text')];
}

async function jsonReplies(name: string, text: string): Promise<Item[]> {
  const records = parseValues(name, text).flatMap(objectsIn).map(recordOf);
  return records.length > 0 ? checkedReplies(name, records) : [leftOut(name, 'no text')];
}

/** One value, or one on each line. */
function parseValues(name: string, text: string): unknown[] {
  const isLines = /^\s*\{.*\}\s*\n\s*\{/.test(text);
  return (isLines ? text.split('\n') : [text]).flatMap((part, at) => {
    try {
      return part.trim() ? [parseJson(part)] : [];
    } catch (error) {
      const place = isLines ? `${name}:${at + 1}` : name;
      throw new FirstreplyError(`${place} is not valid JSON (${describeError(error)})`, 'Export it again.');
    }
  });
}

/** The replies inside whatever an API wraps them in, such as `{"macros": […]}` or a list of folders. */
function objectsIn(value: unknown): object[] {
  if (typeof value !== 'object' || value === null) return [];
  const fields = fieldsOf(value);
  const isReply =
    'actions' in fields || namesText(Object.keys(fields).filter((key) => typeof fields[key] === 'string'));
  return isReply ? [value] : Object.values(value).flatMap(objectsIn);
}

/** A row with both a request and a reply is a past ticket, and that reply was written for one customer. */
function checkedReplies(name: string, records: ReplyRecord[]): Promise<Item[]> {
  const isTicket = (record: ReplyRecord) =>
    ['reply', 'response', 'answer'].some((field) => record[field]) &&
    ['text', 'body', 'message'].some((field) => record[field]);
  if (records.some(isTicket)) throw pastTickets(name);
  return recordReplies(name, records);
}

const pastTickets = (name: string) =>
  new FirstreplyError(
    `${name} looks like past tickets, whose replies were written for one customer each`,
    'Give it to "firstreply learn". "firstreply replies suggest" then finds the answers that recur.',
  );
