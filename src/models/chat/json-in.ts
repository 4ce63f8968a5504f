import { ModelFailure } from '../remote/failures.js';

/** Some servers leave out the opening tag. */
const THINKING = /^(?!\s*\{)[\s\S]*?<\/think(?:ing)?>/;
const STRING_OR_BRACE = /"(?:[^"\\]|\\.)*"|[{}]/gs;
const STRING_OR_LAST_COMMA = /"(?:[^"\\]|\\.)*"|,(?=\s*[}\]])/gs;

/** The JSON object in a model's reply, which may have its thinking, a code fence or a remark around it. */
export function jsonIn(reply: string): unknown {
  let rest = reply.replace(THINKING, '');
  for (let object = firstObjectIn(rest); object; object = firstObjectIn(rest)) {
    try {
      return JSON.parse(mended(object));
    } catch {
      rest = rest.slice(rest.indexOf('{') + object.length);
    }
  }
  throw new ModelFailure('bad-reply', 'did not reply in valid JSON');
}

function firstObjectIn(text: string): string | undefined {
  const start = text.indexOf('{');
  if (start < 0) return undefined;
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(STRING_OR_BRACE)) {
    if (token === '{') depth++;
    if (token === '}' && --depth === 0) return text.slice(start, start + index + 1);
  }
  return undefined;
}

/** A model that no schema constrains may break a line inside a string, or end a list with a comma. */
const mended = (json: string) =>
  json.replace(STRING_OR_LAST_COMMA, (found) => (found === ',' ? '' : found.replace(/\r?\n/g, '\\n')));
