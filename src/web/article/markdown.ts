/** A stretch of an article that is shown as it stands. `start` is its offset in the stored text, where citations point. */
export interface Run {
  text: string;
  start: number;
  look?: 'strong' | 'em' | 'code';
}

export type Block =
  | { kind: 'heading' | 'paragraph' | 'code'; runs: Run[] }
  | { kind: 'item'; marker: string; depth: number; runs: Run[] }
  | { kind: 'table'; rows: Run[][][] };

const INLINE =
  /\\(?<escaped>[^\w\s])|`(?<code>[^`]+)`|\*\*(?<strong>[^*]+)\*\*|(?<![\w*])\*(?<em>[^\s*][^*]*)\*|!?\[(?<link>[^[\]]*)\]\([^()]*\)/dg;

/** Links and images give only their words, so nothing in an article can be loaded or followed by accident. */
function runsOf(text: string, start: number, look?: Run['look']): Run[] {
  const runs: Run[] = [];
  let at = 0;
  for (const match of text.matchAll(INLINE)) {
    runs.push({ text: text.slice(at, match.index), start: start + at, look });
    const [kind, [from, to] = [0, 0]] = Object.entries(match.indices?.groups ?? {}).find(([, span]) => span) ?? [];
    const inner = text.slice(from, to);
    if (kind === 'code' || kind === 'escaped')
      runs.push({ text: inner, start: start + from, look: kind === 'code' ? kind : look });
    else runs.push(...runsOf(inner, start + from, kind === 'strong' || kind === 'em' ? kind : look));
    at = match.index + match[0].length;
  }
  return [...runs, { text: text.slice(at), start: start + at, look }].filter((run) => run.text);
}

const cellsOf = (line: string, start: number) =>
  [...line.matchAll(/(?<=\|)(?:\\.|[^|\\])*(?=\|)/g)].map((cell) => runsOf(cell[0], start + cell.index));

/** Enough of Markdown to read by. A full parser would lose the offsets. */
export function blocksOf(text: string, offset = 0): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  const begin = (block: Block) => blocks[blocks.push(block) - 1];

  for (const { 0: line, index } of text.matchAll(/^.*$/gm)) {
    const start = offset + index;
    const after = (prefix: string) => runsOf(line.slice(prefix.length), start + prefix.length);
    const [heading] = /^#{1,6} +/.exec(line) ?? [];
    const [item, indent = '', marker = ''] = /^( *)([-*+]|\d+[.)]) +/.exec(line) ?? [];
    const words = after(/^[\s>]*/.exec(line)?.[0] ?? '');

    if (/^\s*(?:```|~~~)/.test(line)) open = open?.kind === 'code' ? undefined : begin({ kind: 'code', runs: [] });
    else if (open?.kind === 'code') open.runs.push({ text: `${line}\n`, start });
    else if (/^[\s>]*$|^[-=*]{3,}$/.test(line)) open = undefined;
    else if (heading) open = void begin({ kind: 'heading', runs: after(heading) });
    else if (item)
      open = begin({
        kind: 'item',
        marker: /\d/.test(marker) ? marker : '•',
        depth: indent.length >> 1,
        runs: after(item),
      });
    else if (/^\s*\|.*\|\s*$/.test(line)) {
      if (open?.kind !== 'table') open = begin({ kind: 'table', rows: [cellsOf(line, start)] });
      else if (/[^\s|:-]/.test(line)) open.rows.push(cellsOf(line, start));
    } else if (open && open.kind !== 'table') open.runs.push({ text: ' ', start: start - 1 }, ...words);
    else open = begin({ kind: 'paragraph', runs: words });
  }
  return blocks;
}

function lineOf(block: Block): string {
  const words = (runs: Run[]) =>
    runs
      .map(({ text }) => text)
      .join('')
      .trim();
  if (block.kind === 'table') return block.rows.map((cells) => `${cells.map(words).join(', ')}.`).join(' ');
  if (block.kind === 'item') return `${block.marker} ${words(block.runs)}`;
  return block.kind === 'heading' ? words(block.runs).replace(/(?<![?:.!])$/, ':') : words(block.runs);
}

/** As the text of a mail, with a line for each step. */
export const mailText = (markdown: string) =>
  blocksOf(markdown)
    .map((block, at) => `${at === 0 ? '' : block.kind === 'item' ? '\n' : '\n\n'}${lineOf(block)}`)
    .join('');

/** On one line, for an excerpt. */
export const plainText = (markdown: string) => blocksOf(markdown).map(lineOf).join(' ');
