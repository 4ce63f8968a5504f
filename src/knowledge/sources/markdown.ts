import { parse } from 'yaml';
import { titleOf } from '../../files/markdown.js';
import type { Article, Skipped } from '../article.js';
import { fieldsOf, leftOut, titleFromName, toDate, toText, webUrl } from './fields.js';

const FRONT_MATTER = /^\s*(---|\+\+\+)[ \t]*\n((?:.*\n)*?)(?:\1|\.\.\.)[ \t]*(?:\n+|$)/;
const FIELD = /^([\w-]+)[ \t]*[:=][ \t]*(["']?)(.*?)\2[ \t]*$/gm;

/** `convert` turns a dialect's body into plain Markdown. */
export function markdownArticle(key: string, content: string, convert = (body: string) => body): Article | Skipped {
  const { fields, body } = splitFrontMatter(content);
  if (isDraft(fields)) return leftOut(key, 'marked as a draft');
  const text = convert(body);
  return {
    key,
    title: toText(fields.title) || titleOf(text) || titleFromName(key),
    url: webUrl(fields.url) ?? webUrl(fields.canonical_url) ?? webUrl(fields.permalink),
    format: 'markdown',
    text,
    type: 'markdown',
    date: toDate(fields.updated ?? fields.lastmod ?? fields.date),
  };
}

export const isDraft = ({ draft, published }: Record<string, unknown>) =>
  /^(?:true|yes)$/i.test(String(draft)) || /^(?:false|no)$/i.test(String(published));

export function splitFrontMatter(content: string): { fields: Record<string, unknown>; body: string } {
  const [block, , inside = ''] = FRONT_MATTER.exec(content) ?? [];
  const simpleFields = [...inside.matchAll(FIELD)].map(([, name, , value]) => [name, value]);
  // Text between two horizontal rules is not front matter.
  if (!block || (inside.trim() && simpleFields.length === 0)) return { fields: {}, body: content };
  return {
    fields: { ...fieldsOf(Object.fromEntries(simpleFields)), ...fieldsOf(parseYaml(inside)) },
    body: content.slice(block.length),
  };
}

function parseYaml(text: string): unknown {
  try {
    return parse(text, { logLevel: 'error' });
  } catch {
    // TOML, or a title with an unquoted colon: the fields that were read line by line will do.
    return null;
  }
}
