import { escapeInline, heading, pipeTable } from '../../files/markdown.js';
import type { Sheet } from '../../files/xlsx.js';
import type { Article, Skipped } from '../article.js';
import { bodyFields } from './body.js';
import { leftOut, titleFromName, webUrl } from './fields.js';

const QUESTION = ['question', 'questions', 'q', 'faq', 'frage', 'pregunta', 'title', 'problem', 'issue', 'topic'];
const ANSWER = [
  'answer',
  'answers',
  'a',
  'antwort',
  'respuesta',
  'réponse',
  'solution',
  'response',
  'body',
  'content',
  'text',
];
const LINK = ['url', 'link'];
const PERSONAL = /^(?:requester|customer|sender|from|ticket)(?:[ _-]?(?:id|name|e-?mail))?$/;
const HEADER_SEARCH_ROWS = 30;

export const SHEET_COLUMNS = [...QUESTION, ...ANSWER, ...LINK];

/** Each question of a FAQ is an article, so that it is found and cited alone. Other sheets stay tables. */
export async function sheetArticles(name: string, type: string, sheets: Sheet[]): Promise<(Article | Skipped)[]> {
  const items: (Article | Skipped)[] = [];
  const tables: string[] = [];
  const keyFor = uniqueKeys(name);
  for (const sheet of sheets) {
    const [header = [], ...rows] = fromHeader(sheet.rows);
    const [question, answer, link] = [columnOf(header, QUESTION), columnOf(header, ANSWER), columnOf(header, LINK)];
    if (holdsCustomers(header, rows)) {
      items.push(leftOut(keyFor(sheet.name), 'holds customers\' addresses; past tickets go in with "learn"'));
    } else if (question >= 0 && answer >= 0) {
      for (const row of rows) {
        const title = row[question]?.replace(/\s+/g, ' ') ?? '';
        const body = row[answer] ?? '';
        if (title && body)
          items.push({ key: keyFor(title), title, url: webUrl(row[link]), type, ...(await bodyFields(body)) });
        else if (title || body) items.push(leftOut(keyFor(title || body), title ? 'no answer' : 'no question'));
      }
    } else if (rows.length > 0) {
      if (sheets.length > 1) tables.push(heading(2, sheet.name));
      const notes = sheet.rows.slice(0, -rows.length - 1).map((row) => escapeInline(row.join(' ').trim()));
      tables.push(...notes, pipeTable([header, ...rows].map((row) => row.map(escapeInline))));
    }
  }
  const text = tables.join('\n\n');
  return text
    ? [...items, { key: name, title: titleFromName(name), url: null, format: 'markdown', text, type }]
    : items;
}

/** Without any title above the header. */
function fromHeader(rows: string[][]): string[][] {
  const top = rows.slice(0, HEADER_SEARCH_ROWS);
  const faq = top.findIndex((row) => columnOf(row, QUESTION) >= 0 && columnOf(row, ANSWER) >= 0);
  return rows.slice(
    faq >= 0
      ? faq
      : Math.max(
          top.findIndex((row) => row.filter(Boolean).length > 1),
          0,
        ),
  );
}

function columnOf(header: string[], names: string[]): number {
  const labels = header.map((label) => label.toLowerCase().replace(/^(?:faq|customer|our)[ _]|[ _]text$|\s*:$/g, ''));
  return names.map((name) => labels.indexOf(name)).find((index) => index >= 0) ?? -1;
}

/** An export of tickets can have a FAQ's columns, but one customer's words must never be quoted to another. */
export function holdsCustomers(header: string[], rows: string[][]): boolean {
  return header.some(
    (label, column) => PERSONAL.test(label.toLowerCase()) && rows.some((row) => /\S@\S+\.\w/.test(row[column] ?? '')),
  );
}

/** Made of the question's words, so that a row keeps its key when others are added above it. */
export function uniqueKeys(name: string): (text: string) => string {
  const counts = new Map<string, number>();
  return (text) => {
    const slug = (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).slice(0, 16).join('-').slice(0, 200);
    const count = (counts.get(slug) ?? 0) + 1;
    counts.set(slug, count);
    return `${name}${slug ? '#' : ''}${slug}${count > 1 ? `~${count}` : ''}`;
  };
}
