import type { Outline } from './article-form.js';

const GREETING = /^[^\n]{0,40}[,!]\s*\n/;
const THANKS = /^(?:(?:many )?thanks?|I’m sorry)\b[^\n.!]{0,60}[.!]\s*\n/i;
const SIGN_OFF = /\n\s*\n[^\n.:]{0,30},\n[^\n]{0,60}(?:\n[^\n]{1,60}){0,3}$/;
const SOURCE_LIST = /\n\n[^\n]{0,30}:(?:\n(?:\[\d+\])+ [^\n]*)+/;

/** The start of an article, from a reply without what makes it a letter. A person finishes it. */
export function outlineFrom(subject: string, reply: string): Outline {
  const text = [GREETING, THANKS, SIGN_OFF, SOURCE_LIST].reduce((rest, part) => rest.trim().replace(part, ''), reply);
  return { title: subject.replace(/^(?:(?:re|fwd?|aw):\s*)+/i, ''), text: text.replace(/ \[\d+\]/g, '').trim() };
}
