import { basename } from 'node:path';
import { describeError, FirstreplyError } from '../../../errors.js';
import { parseJson, readJsonLines } from '../../../files/json-lines.js';
import { readTable, type Table } from '../../../files/table.js';
import { readText } from '../../../files/text.js';
import { rawFromFields } from '../../../messages/fields.js';
import type { RawMessage } from '../../../messages/message.js';
import { parseMessage } from '../../../messages/parse.js';
import { replyText } from '../../../messages/reply-text.js';
import { type Columns, findColumns, usualColumnNames } from './columns.js';
import { dateReader } from './dates.js';
import type { History } from './history.js';
import { cellsOf, orNull, priorityOf } from './history.js';

type Rows = Pick<History, 'problems'> & Pick<Table, 'rows'>;

export async function readRows(path: string, format: 'table' | 'json' | 'jsonl', told: Columns): Promise<History> {
  const read = {
    table: async () => ({ ...(await readTable(path, [...usualColumnNames, ...Object.values(told)])), problems: [] }),
    json: () => readJsonList(path),
    jsonl: () => readObjectLines(path),
  };
  const { rows, problems }: Rows = await read[format]();
  const filled = new Set(rows.flatMap(({ cells }) => Object.keys(cells).filter((name) => orNull(cells[name]))));
  if (filled.size === 0) {
    const [problem = `${path} has no tickets`] = problems;
    throw new FirstreplyError(problem, 'Give a CSV file with a header row, JSON Lines or an mbox.');
  }
  const columns = findColumns(path, [...filled], told);

  const dates = rows.flatMap(({ cells }) => orNull(columns.date && cells[columns.date]) ?? []);
  const dateOf = dateReader(dates);
  const unknownPriorities = new Set<string>();
  const tickets: History['tickets'] = [];
  for (const { line, cells } of rows) {
    const cell = (field: keyof Columns) => orNull(columns[field] && cells[columns[field]]);
    const stated = cell('priority');
    const priority = stated ? priorityOf(stated) : null;
    if (stated && !priority) unknownPriorities.add(stated);
    const subject = cell('subject') ?? '';
    const written = cell('reply');
    const reply = written && rawOf(written, subject);
    tickets.push({
      ref: cell('id') ?? `${basename(path)}:${line}`,
      subject,
      text: (await parseMessage(rawOf(cell('text') ?? '', subject))).text,
      from: cell('from'),
      category: cell('category'),
      priority,
      reply: reply ? await replyText(reply, await parseMessage(reply)) : null,
      receivedAt: dateOf(cell('date') ?? ''),
    });
  }
  const some = [...unknownPriorities].slice(0, 5).map((value) => `"${value.slice(0, 30)}"`);
  const advice = 'Write low, normal, high or urgent.';
  const warnings = some.length > 0 ? [`${path}: left out the priorities ${some.join(', ')}. ${advice}`] : [];
  const unreadDate = dates.find((date) => !dateOf(date));
  if (unreadDate)
    warnings.push(`${path}: left out dates such as "${unreadDate.slice(0, 30)}". Write 2026-03-02 09:12.`);
  return { tickets, columns, problems, warnings };
}

/** A cell is cleaned as a new ticket is, or the two would differ by their markup, signatures and quotes. */
function rawOf(cell: string, subject: string): RawMessage {
  const isHtml = /<\/(?:p|div|span|a|b|strong|em|td|li|html)>|<br\s*\/?>/i.test(cell);
  return rawFromFields({ subject, [isHtml ? 'html' : 'text']: cell });
}

const isObject = (value: unknown): value is object => typeof value === 'object' && !!value && !Array.isArray(value);

async function readObjectLines(path: string): Promise<Rows> {
  const found: Rows = { rows: [], problems: [] };
  for await (const row of readJsonLines(path)) {
    const { line } = row;
    if ('error' in row) found.problems.push(`${path}:${line}: ${row.error}`);
    else if (isObject(row.value)) found.rows.push({ line, cells: Object.fromEntries(cellsOf(row.value)) });
    else found.problems.push(`${path}:${line}: Not a JSON object. Write one ticket on each line.`);
  }
  return found;
}

/** A list of tickets, or an API's answer around one. Zendesk's ".json" export is JSON Lines. */
async function readJsonList(path: string): Promise<Rows> {
  const text = await readText(path);
  let whole: unknown;
  try {
    whole = parseJson(text);
  } catch (error) {
    if (/^\s*\{.*\}\s*\n/.test(text)) return readObjectLines(path);
    throw new FirstreplyError(`${path} is not valid JSON (${describeError(error)})`, 'Export it again.');
  }
  const lists = [whole, ...(isObject(whole) ? Object.values(whole) : [])];
  const list: unknown[] = lists.find((it) => Array.isArray(it) && it.some(isObject)) ?? [whole];
  const rows = list.map((value, at) => ({ line: at + 1, cells: Object.fromEntries(cellsOf(value)) }));
  return { rows, problems: [] };
}
