import { parse } from 'csv-parse/sync';
import { errorCode, FirstreplyError } from '../errors.js';
import { readText, withoutFence } from './text.js';

const DELIMITERS = [',', ';', '\t', '|'];
const HEADER_SEARCH_ROWS = 30;

export interface Table {
  /** Trimmed and in lower case. */
  columns: string[];
  /** The same columns as the header spells them. */
  labels: string[];
  /** `line` is where the row starts in the file. */
  rows: { line: number; cells: Record<string, string> }[];
}

interface Row {
  line: number;
  values: string[];
}

/** A CSV or TSV file as a spreadsheet saves it. `knownColumns` helps to tell the header from a title above it. */
export async function readTable(path: string, knownColumns: string[]): Promise<Table> {
  return parseTable(path, await readText(path), knownColumns);
}

/** `readTable` for text that is already in hand. `path` only names it in errors. */
export function parseTable(path: string, content: string, knownColumns: string[]): Table {
  const hint = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(content);
  const text = withoutFence(content.slice(hint?.[0].length));
  const known = new Set(knownColumns.map(columnName));

  const [header] = (hint?.[1] ? [hint[1]] : DELIMITERS)
    .flatMap((delimiter) => headerCandidates(text, delimiter, known))
    .sort((a, b) => b.known - a.known || b.fit - a.fit);
  if (!header) throw new FirstreplyError(`${path} has no rows`, 'Add a header row, and the data below it.');

  const { rows, unclosedAt } = parseRows(text, header.delimiter);
  if (unclosedAt) {
    throw new FirstreplyError(`${path}:${unclosedAt} opens a quote that is never closed`, 'Close it, or remove it.');
  }
  const columns = header.values.map(columnName);
  const repeated = columns.find((name, index) => known.has(name) && columns.indexOf(name) < index);
  if (repeated) throw new FirstreplyError(`${path} has two columns named "${repeated}"`, 'Rename or remove one.');

  const distinct = [...new Set(columns.filter(Boolean))];
  return {
    columns: distinct,
    labels: distinct.map((name) => header.values[columns.indexOf(name)]?.trim() ?? name),
    rows: rows.filter(({ line }) => line > header.line).map((row) => toCells(row, columns, path)),
  };
}

function columnName(cell: string): string {
  return cell.trim().toLowerCase();
}

function headerCandidates(text: string, delimiter: string, known: Set<string>) {
  const { rows } = parseRows(text, delimiter, HEADER_SEARCH_ROWS);
  return rows.map((row) => {
    const names = row.values.map(columnName).filter(Boolean);
    const rowsAsWide = rows.filter(({ values }) => values.length === row.values.length).length;
    return {
      ...row,
      delimiter,
      known: new Set(names.filter((name) => known.has(name))).size,
      // A title fills one cell, even where it is padded to the table's width.
      fit: Math.min(names.length - 1, 1) * rowsAsWide,
    };
  });
}

function parseRows(text: string, delimiter: string, limit?: number): { rows: Row[]; unclosedAt?: number } {
  const rows: Row[] = [];
  let line = 1;
  try {
    parse(limit ? text.slice(0, 1024 * 1024) : text, {
      delimiter,
      record_delimiter: '\n',
      relax_quotes: true,
      relax_column_count: true,
      ltrim: true,
      on_record: (values: string[], { lines }) => {
        if (values.some((value) => value.trim())) rows.push({ line, values });
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (errorCode(error) !== 'CSV_QUOTE_NOT_CLOSED') throw error;
    return { rows: rows.slice(0, limit), unclosedAt: line };
  }
  return { rows: rows.slice(0, limit) };
}

function toCells({ line, values }: Row, columns: string[], path: string): Table['rows'][number] {
  if (values.slice(columns.length).some((value) => value.trim())) {
    throw new FirstreplyError(
      `${path}:${line} has ${values.length} cells, but the header has ${columns.length}`,
      'Put double quotes around a cell that holds the delimiter.',
    );
  }
  const entries = columns.map((name, index) => [name, values[index]?.trim() ?? ''] as const);
  return { line, cells: Object.fromEntries(entries.filter(([name]) => name)) };
}
