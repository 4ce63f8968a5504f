import { extname } from 'node:path';
import { parse as parseYaml } from 'yaml';
import { describeError, FirstreplyError } from '../../src/errors.js';
import { parseJson, readJsonLines } from '../../src/files/json-lines.js';
import { readTable } from '../../src/files/table.js';
import { readText, withoutFence } from '../../src/files/text.js';
import { COLUMNS, type Row } from './question.js';

async function jsonLinesRows(path: string): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const row of readJsonLines(path)) {
    // A score over the rows that happened to be readable would pass for a score over all.
    if ('error' in row) throw new FirstreplyError(`${path}:${row.line} cannot be read`, row.error);
    rows.push({ place: `${path}:${row.line}`, value: row.value });
  }
  return rows;
}

async function tableRows(path: string): Promise<Row[]> {
  const { rows } = await readTable(path, COLUMNS);
  return rows.map(({ line, cells }) => ({ place: `${path}:${line}`, value: cells }));
}

async function listRows(path: string, format: string, parse: (text: string) => unknown): Promise<Row[]> {
  const text = withoutFence(await readText(path));
  let content: unknown;
  try {
    content = parse(text) ?? [];
  } catch (cause) {
    const problem = describeError(cause).replace(/(column \d+):.*/, '$1');
    throw new FirstreplyError(`${path} is not valid ${format}: ${problem}`, 'Check the syntax there.', { cause });
  }
  const list = content && typeof content === 'object' && 'questions' in content ? content.questions : content;
  if (!Array.isArray(list)) {
    throw new FirstreplyError(`${path} is not a list`, 'Give a list of questions, each with query and gt_answer.');
  }
  return list.map((value, i) => ({ place: `${path}, entry ${i + 1}`, value }));
}

/** Every value stays text as it was typed, or version 1.10 would become the number 1.1. */
const parsePlainYaml = (text: string) => parseYaml(text, { schema: 'failsafe', customTags: ['null'], merge: true });

export function readRows(path: string): Promise<Row[]> {
  switch (extname(path).toLowerCase()) {
    case '.jsonl':
    case '.ndjson':
      return jsonLinesRows(path);
    case '.json':
      return listRows(path, 'JSON', parseJson);
    case '.yaml':
    case '.yml':
      return listRows(path, 'YAML', parsePlainYaml);
    case '.csv':
    case '.tsv':
      return tableRows(path);
    default:
      throw new FirstreplyError(
        `${path} is not a kind of file that holds questions`,
        'Give a .json, .jsonl, .yaml or .csv file, or a folder with queries.jsonl.',
      );
  }
}
