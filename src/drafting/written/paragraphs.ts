import { cleanText } from '../../files/text.js';
import { GREETING, SIGN_OFF } from '../../messages/greetings.js';
import type { Paragraph } from '../verify/fact-check.js';

const GREETING_LINE = new RegExp(String.raw`^${GREETING}(?: [\p{L}.'’-]+){0,3}(?:[,:!]\s*\n|[,:]?$)`, 'iu');
const SIGN_OFF_LINES = new RegExp(String.raw`(?:^|\n)(?:${SIGN_OFF}|cheers),?(?:\n[^\n.?]{1,40}){0,2}$`, 'iu');

/** The model's parts as a mail shows them. The greeting, the sign-off and the citation marks are ours to set. */
export function paragraphsOf(parts: readonly Paragraph[]): Paragraph[] {
  return parts.flatMap(({ source, text: written }, at) => {
    let text = plain(written);
    if (at === 0) text = text.replace(GREETING_LINE, '').trim();
    if (at === parts.length - 1) text = text.replace(SIGN_OFF_LINES, '').trim();
    return text ? [{ source, text }] : [];
  });
}

const plain = (text: string) =>
  cleanText(text)
    .replace(/(?:^| |(?<=[.!?]))(?:\[(?:source )?\d+\])+(?!\()/gi, '')
    .replace(/\[([^\]\n]+)\]\(([^\s)]+)\)/g, '$1 ($2)')
    .replace(/\*\*|^```.*\n?|`|^#+ /gm, '')
    .trim();
