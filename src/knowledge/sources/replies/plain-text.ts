import { placeholdersIn } from '../../replies/placeholders.js';

const HTML = /<\/(?:p|li|div|h[1-6]|a|strong|b|em|i|span)>|<br ?\/?>/i;
const ANCHOR = /<a\s[^<>]*?href=(["'])(.*?)\1[^<>]*>(.*?)<\/a>/gis;
// Code and escaped characters come first, so that nothing in them is taken for markup.
const INLINE =
  /\\([!-/:-@[-`{-~])|`([^`\n]+)`|<((?:https?|mailto):[^\s<>]+)>|(!?)\[((?:\\.|[^\]\n])*)\]\(((?:[^()\n]|\([^()\n]*\))+?)(?: "[^"\n]*")?\)|\*\*(?=\S)(.+?)(?<=\S)\*\*|(?<![\w*])\*(?=\p{L})([^*\n]+)(?<=[\p{L}.!])\*(?![\w*])/gu;

/** A cell or a field as a draft holds it. HTML is converted; anything else stays as it was typed. */
export async function fromCell(text: string): Promise<string> {
  if (HTML.test(text)) return fromHtml(text);
  // Some exports write a line break as \n. A path such as C:\new has no punctuation before it.
  return !text.includes('\n') && /[,.!:?](?:\\r)?\\n(?:\\[rn]|\P{Ll})/u.test(text)
    ? text.replace(/(?:\\r)?\\n/g, '\n')
    : text;
}

export async function fromHtml(html: string): Promise<string> {
  const { htmlToMarkdown } = await import('../../../files/html/page.js');
  // An address with a placeholder in it is no valid link yet, and would be dropped or encoded.
  const spelledOut = html.replace(ANCHOR, (anchor, _quote, address: string, label: string) =>
    placeholdersIn(address).length > 0 ? `${label} (${address})` : anchor,
  );
  return fromMarkdown(htmlToMarkdown(spelledOut.replace(/<title[\s>].*?<\/title>/is, '')));
}

/** Without the marks that a customer would see raw. Lines and lists stay as they were typed. */
export function fromMarkdown(markdown: string): string {
  return markdown
    .split(/^ *(?:```|~~~).*\n?/m)
    .map((part, at) =>
      at % 2 ? part : withoutInlineMarks(part.replace(/<!--.*?-->\n*/gs, '').replace(/^#{1,6} +/gm, '')),
    )
    .join('')
    .replace(/[^\S\n]+$/gm, '');
}

function withoutInlineMarks(text: string): string {
  return text.replace(INLINE, (_, escaped, code, link, picture, label, address, bold, italic) => {
    if (!address) return escaped ?? code ?? link ?? withoutInlineMarks(bold ?? italic);
    if (picture) return '';
    const target = address.replace(/^mailto:/, '');
    return label === target ? target : `${withoutInlineMarks(label)} (${target})`;
  });
}
