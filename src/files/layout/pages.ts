import { type Converted, escapeInline, escapeLineStart, heading, pipeTable, titleOf } from '../markdown.js';
import { cleanText } from '../text.js';
import { type LayoutBlock, type Paragraph, toBlocks } from './blocks.js';
import { inReadingOrder } from './columns.js';
import { BULLET, commonest, type Fragment, NUMBER, type PageText, startsInLowerCase, toLines } from './lines.js';
import { withoutRunningLines } from './margins.js';
import { type JoinLines, lineJoiner } from './words.js';

interface Piece {
  kind: 'heading' | 'item' | 'prose' | 'table';
  text: string;
}

interface Style {
  bodySize: number;
  bodyFont: string | undefined;
  /** From the largest down. */
  headingSizes: number[];
  join: JoinLines;
}

const roundedSize = ({ size }: Fragment) => Math.round(size * 2) / 2;

/** Markdown from text that has only positions: that of a PDF, or of a scan after OCR. */
export function pagesToMarkdown(pages: PageText[]): Converted {
  const everything = pages.flatMap(({ fragments }) => fragments);
  const bodySize = commonest(everything, roundedSize) ?? 0;
  const lined = pages.map(({ height, fragments }) => ({ height, lines: toLines(fragments) }));
  const columns = withoutRunningLines(lined, bodySize).map(inReadingOrder);
  const lines = columns.flat(2);
  const style: Style = {
    bodySize,
    bodyFont: commonest(everything, ({ font }) => font),
    headingSizes: [...new Set(lines.map(roundedSize))].filter((size) => size > 1.12 * bodySize).sort((a, b) => b - a),
    join: lineJoiner(lines.map(({ text }) => text)),
  };

  let markdown = '';
  let previous: Piece | undefined;
  const pageStarts: number[] = [];
  for (const [page, stretches] of columns.entries()) {
    for (const blocks of stretches.map(toBlocks)) {
      for (const [index, block] of blocks.entries()) {
        const carriedOver = index === 0 ? previous : undefined;
        const piece = toPiece(block, blocks.slice(0, index), carriedOver, style);
        const text = cleanText(piece.text.replaceAll('\u00ad', ''));
        markdown =
          carriedOver && runsOn(carriedOver, piece)
            ? style.join(markdown, text)
            : markdown + gap(previous, piece) + text;
        pageStarts[page] ??= markdown.length - text.length;
        previous = piece;
      }
    }
    pageStarts[page] ??= markdown.length;
  }
  return { title: markdown.startsWith('#') ? titleOf(markdown) : null, markdown, pageStarts };
}

/** Whether a sentence goes on from the foot of one column or page to the head of the next. */
function runsOn(previous: Piece, piece: Piece): boolean {
  const isCut = /^(?:item|prose)$/.test(previous.kind) && !/[.:!?]$/.test(previous.text);
  return isCut && piece.kind === 'prose' && startsInLowerCase(piece);
}

function gap(previous: Piece | undefined, piece: Piece): string {
  if (!previous) return '';
  return previous.kind === 'item' && piece.kind === 'item' ? '\n' : '\n\n';
}

function toPiece(block: LayoutBlock, above: LayoutBlock[], carriedOver: Piece | undefined, style: Style): Piece {
  if ('grid' in block) {
    const rows = block.grid.map((row) => row.map((cell) => escapeInline(cell.reduce(style.join, ''))));
    // Steps whose numbers have no full stop look like a table without a header.
    const isList = rows.every((row, index) => row.length === 2 && row[0] === String(index + 1));
    if (isList) return { kind: 'item', text: rows.map((row) => row.join('. ')).join('\n') };
    return { kind: 'table', text: withHeader(rows, carriedOver) };
  }
  const text = block.lines.map((line) => line.text).reduce(style.join, '');
  const level = headingLevel(block, text, style);
  if (level) return { kind: 'heading', text: heading(level, escapeInline(text)) };
  if (!isItem(block)) return { kind: 'prose', text: escapeLineStart(escapeInline(text)) };

  const number = NUMBER.exec(text)?.[1];
  const list = above.slice(above.findLastIndex((each) => !isItem(each)) + 1).filter(isItem);
  const isNested = list.some(({ indent }) => indent < block.indent - block.lines[0].size);
  const marker = `${isNested ? '    ' : ''}${number ? `${number}.` : '-'}`;
  return { kind: 'item', text: `${marker} ${escapeInline(text.replace(number ? NUMBER : BULLET, ''))}` };
}

function isItem(block: LayoutBlock): block is Paragraph {
  return 'lines' in block && (BULLET.test(block.lines[0].text) || NUMBER.test(block.lines[0].text));
}

function headingLevel(block: Paragraph, text: string, { bodySize, bodyFont, headingSizes }: Style): number | null {
  const [line] = block.lines;
  if (text.length > 150 || !/\p{L}{2}/u.test(text) || /[.,;]$/.test(text) || BULLET.test(text)) return null;
  const rank = headingSizes.indexOf(roundedSize(line));
  if (rank >= 0) return Math.min(rank, 3) + 1;
  // A short line of its own in another face, usually bold.
  const standsOut = line.font !== bodyFont && line.font !== 'monospace' && line.size > 0.95 * bodySize;
  const isTitle = block.lines.length === 1 && text.length < 90 && /^\p{Lu}[^:]*$/u.test(text);
  return standsOut && isTitle ? Math.min(headingSizes.length, 4) + 2 : null;
}

/** A table that goes on from the page before gets that page's header, unless it repeats it. */
function withHeader(rows: string[][], carriedOver: Piece | undefined): string {
  const [first, rule, ...rest] = pipeTable(rows).split('\n');
  const [header, earlierRule] = carriedOver?.kind === 'table' ? carriedOver.text.split('\n') : [];
  return (earlierRule === rule && header !== first ? [header, rule, first, ...rest] : [first, rule, ...rest]).join(
    '\n',
  );
}
