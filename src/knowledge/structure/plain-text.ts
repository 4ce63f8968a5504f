import type { Block, Span } from './block.js';
import { blocksAt } from './split.js';

type Shape = Omit<Block, 'text'>;
interface Line extends Span {
  text: string;
}

const ITEM = /^(\s{0,12})(?:[-*•+] {1,4}(?=\S)|(\d{1,2}[.)]|[a-z]\)) {1,4}(?=\S))/;
const RULE = /^\s*([-=_*~])\1{2,}\s*$/;
const CAPITALS = /^\p{Lu}[\p{Lu} ()/&,'’-]{3,80}:?$/u;
const HASHES = /^#{1,6} (?=\p{Lu})/u;
const MAX_HEADING = 120;

/** Finds the structure that people give plain text: capitals, underlining, blank lines, bullets and numbers. */
export function plainTextBlocks(source: string): Block[] {
  const lines = Array.from(source.matchAll(/^.*$/gm), ({ 0: text, index }) => ({
    start: index,
    end: index + text.length,
    text,
  })).filter((line) => !(line.text === '' && source[line.start - 1] === '\r' && source[line.start] === '\n'));
  return lineShapes(lines).flatMap((shape) => blocksAt(source, shape, (raw) => plainText(raw, shape)));
}

const PARAGRAPH = { kind: 'paragraph' } as const;
const headingOf = (depth: number) => ({ kind: 'heading', depth }) as const;

function lineShapes(lines: Line[]): Shape[] {
  const shapes: Shape[] = [];
  let open: Shape | null = null;
  for (const [at, { text, ...span }] of lines.entries()) {
    if (!text.trim() || RULE.test(text)) {
      open = null;
      continue;
    }
    const depth = headingDepth(text, lines[at - 1]?.text.trim() ?? '', lines[at + 1]?.text.trim() ?? '');
    const item = itemShape({ text, ...span });
    if (depth) {
      shapes.push({ ...span, ...headingOf(depth) });
      open = null;
    } else if (open && !item) open.end = span.end;
    else {
      open = item ?? { ...span, ...PARAGRAPH };
      shapes.push(open);
    }
  }
  return shapes;
}

function headingDepth(line: string, before: string, after: string): number | null {
  const text = line.trim();
  if (text.length > MAX_HEADING) return null;
  if (RULE.test(after) && Math.abs(after.length - text.length) < 8) return after.startsWith('=') ? 1 : 2;
  if (HASHES.test(line) && !before) return line.indexOf(' ');
  if (CAPITALS.test(line.trimEnd()) && !CAPITALS.test(after) && (!before || /[.\]]$/.test(before))) return 2;
  const isFaq = !before && /^\p{Lu}[^.!?]+\?$/u.test(text) && after && !after.endsWith('?');
  return isFaq ? 3 : null;
}

function itemShape({ text, ...span }: Line): Shape | null {
  const [found, margin = '', marker] = ITEM.exec(text) ?? [];
  return found ? { kind: 'item', ...span, depth: margin.length > 2 ? 2 : 1, ...(marker && { marker }) } : null;
}

function plainText(raw: string, { kind }: Shape): string {
  const lines = raw
    .replace(kind === 'item' ? ITEM : HASHES, '')
    // Converters write a link as "words [address]", also where the words are the address.
    .replace(/\[ ?((?:https?:|mailto:|\/|#)[^\s\]]{0,2000}) ?\]/g, (_, address: string, at: number, all: string) =>
      /^[/#]/.test(address) || all.slice(Math.max(0, at - address.length - 3), at).includes(address)
        ? ''
        : `(${address})`,
    )
    .replace(/(\(https?:[^\s()]+\))(?=\p{L})/gu, '$1 ')
    .replace(/[^\S\n]+/g, ' ')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  return lines
    .map((line, at) => line + (isWrapped(line, lines[at + 1]) ? ' ' : '\n'))
    .join('')
    .trimEnd();
}

/** A long line of prose that stops in mid-sentence was wrapped; any other break is meant. */
const isWrapped = (line: string, next = '') =>
  line.length > 55 &&
  / \p{Ll}+ \p{Ll}+ /u.test(line) &&
  (/^\p{Ll}{2}/u.test(next) ? !/[:;>]$/.test(line) : /(?: \p{Ll}+|,)$/u.test(line) && line.length < 82);
