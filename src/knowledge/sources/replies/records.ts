import { FirstreplyError } from '../../../errors.js';
import type { Article, Skipped } from '../../article.js';
import { replyArticle } from '../../replies/stored.js';
import { fieldsOf, leftOut, toText } from '../fields.js';
import { uniqueKeys } from '../sheets.js';
import { fromCell } from './plain-text.js';

/** A row of a sheet or an object of an export, by its fields' names as `fieldName` spells them. */
export type ReplyRecord = Record<string, unknown>;

// Each list is in order of preference. HTML comes before its plain twin, which has lost the links.
const NAMES = {
  title: [
    'title',
    'name',
    'question',
    'titel',
    'titre',
    'título',
    'nombre',
    'label',
    'topic',
    'short code',
    'shortcut',
    'subject',
    'macro',
    'template',
  ],
  text: [
    ...[
      'comment value html',
      'content html',
      'body html',
      'html',
      'comment value',
      'reply',
      'saved reply',
      'canned response',
    ],
    ...[
      'response',
      'answer',
      'text',
      'body',
      'content',
      'message',
      'comment',
      'body text',
      'snippet',
      'antwort',
      'réponse',
    ],
    ...['respuesta', 'texte', 'texto', 'inhalt', 'template', 'macro'],
  ],
  useWhen: ['use when', 'when to use', 'when', 'question', 'questions', 'description', 'keywords'],
  active: ['active', 'enabled', 'status'],
  public: ['comment mode is public', 'public'],
};
const NO = /^(?:false|no|0|inactive|disabled|archived|draft|falsch|faux|falso|nein|non)$/i;

export const REPLY_COLUMNS = [...new Set([...NAMES.title, ...NAMES.text])];

/** "Macro Name", `macro_name` and "name:" are one field. */
export const fieldName = (label: string) =>
  label
    .replace(/(?<=\p{Ll})(?=\p{Lu})|[\s_:*-]+/gu, ' ')
    .toLowerCase()
    .trim()
    .replace(/^(?:macro|template|saved reply|canned response|reply|response|message|snippet) (?=\S)/, '');

export const recordOf = (fields: object): ReplyRecord =>
  Object.fromEntries(Object.entries(fields).map(([label, value]) => [fieldName(label), value]));

export const namesText = (labels: string[]) => labels.some((label) => NAMES.text.includes(fieldName(label)));
export const namesTitle = (labels: string[]) => labels.some((label) => NAMES.title.includes(fieldName(label)));
export const useWhenOf = (record: ReplyRecord) =>
  NAMES.useWhen
    .flatMap((name) => record[name] ?? [])
    .map(toText)
    .filter(Boolean);

/** The saved replies of a sheet or an export. Those that the helpdesk would not send to a customer are left out. */
export async function recordReplies(file: string, given: ReplyRecord[]): Promise<(Article | Skipped)[]> {
  const records = given.map(withActions);
  const present = new Set(records.flatMap(Object.keys));
  const titles = NAMES.title.filter((name) => present.has(name));
  // A column named "Macro" or "Template" is the title if another holds the text, and else the text.
  const candidates = NAMES.text.filter((name) => present.has(name));
  const texts = candidates.filter((name, at) => at === 0 || !titles.includes(name));
  if (texts.length === 0 && !present.has('actions')) throw noTextColumn(file, [...present]);

  const keyFor = uniqueKeys(file);
  const items: (Article | Skipped)[] = [];
  for (const record of records) {
    const first = (names: string[]) => names.map((name) => toText(record[name])).find(Boolean) ?? '';
    const denies = (names: string[]) => names.some((name) => NO.test(String(record[name]).trim()));
    const text = await fromCell(first(texts));
    const title = first(titles.filter((name) => !texts.includes(name))) || text.split(/\s+/, 12).join(' ');
    if (!title) continue;
    const key = keyFor(title);
    if (denies(NAMES.active)) items.push(leftOut(key, 'not active'));
    else if (denies(NAMES.public)) items.push(leftOut(key, 'a private note'));
    else if (!text.trim()) items.push(leftOut(key, 'no text'));
    else {
      const useWhen = useWhenOf(record).filter((line) => line !== title);
      items.push(replyArticle(key, { title, text, useWhen: useWhen.join('\n') }));
    }
  }
  return items;
}

export function noTextColumn(file: string, found: string[]): FirstreplyError {
  return new FirstreplyError(
    `${file} has no column for the replies' text (it has ${found
      .slice(0, 8)
      .map((name) => `"${name.slice(0, 30)}"`)
      .join(', ')})`,
    'Name its columns "title" and "text" in a header row.',
  );
}

/** A Zendesk or Gorgias macro is a list of actions, of which one may write the reply. */
function withActions(record: ReplyRecord): ReplyRecord {
  const fields = (Array.isArray(record.actions) ? record.actions : []).map(fieldsOf).flatMap((action) => {
    if (action.name === 'setResponseText') return Object.entries(fieldsOf(action.arguments));
    // A comment's value may come after the name of a channel.
    return /^comment_/.test(toText(action.field)) ? [[action.field, [action.value].flat().at(-1)]] : [];
  });
  return { ...record, ...recordOf(Object.fromEntries(fields)) };
}
