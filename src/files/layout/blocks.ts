import { BULLET, type Line, NUMBER, startsInLowerCase } from './lines.js';
import { type Grid, tableAt } from './tables.js';

export interface Paragraph {
  lines: [Line, ...Line[]];
  /** How far it is set in from its column's edge. */
  indent: number;
}

export type LayoutBlock = Paragraph | { grid: Grid };

const CONTENTS_ENTRY = /(?:\. ?){6,}\s*\d+$/;

/** The paragraphs and tables of one column. */
export function toBlocks(column: Line[]): LayoutBlock[] {
  const lines = column.filter(({ text }) => !CONTENTS_ENTRY.test(text));
  const left = Math.min(...lines.map((line) => line.left));
  // Not the furthest, since a long address or a line of code can stick out into the margin.
  const right = lines.map((line) => line.right).sort((a, b) => b - a)[Math.floor(lines.length / 12)] ?? 0;
  const leading = usualLeading(lines);
  const blocks: LayoutBlock[] = [];
  let next = 0;
  for (const [index, line] of lines.entries()) {
    if (index < next) continue;
    const table = tableAt(lines.slice(index));
    const open = blocks.at(-1);
    if (table) {
      blocks.push({ grid: table.grid });
      next = index + table.length;
    } else if (open && 'lines' in open && wraps(open.lines.at(-1) ?? line, line, right, leading)) open.lines.push(line);
    else blocks.push({ lines: [line], indent: line.left - left });
  }
  return blocks;
}

/** The distance between the lines of a paragraph, as a multiple of the font size. */
function usualLeading(lines: Line[]): number {
  const gaps = lines.flatMap((line, index) => {
    const gap = (line.y - (lines[index - 1]?.y ?? line.y)) / line.size;
    return gap > 0.9 && startsInLowerCase(line) ? [gap] : [];
  });
  return gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? 1.2;
}

const isCode = ({ font }: Line) => font === 'monospace';

/** Whether `line` is only there because `above` was full. */
function wraps(above: Line, line: Line, edge: number, leading: number): boolean {
  if (isCode(above) && isCode(line) && above.right < edge - 10 * line.size) return false;
  if (Math.abs(line.size - above.size) > 0.08 * line.size || BULLET.test(line.text)) return false;
  if (line.y - above.y > 1.18 * Math.max(leading, 1.2) * line.size) return false;
  const isUnfinished = !/[.:!?。]["”)]?$/.test(above.text);
  if (NUMBER.test(line.text)) return false;
  if (isUnfinished && startsInLowerCase(line) && !/^[a-z][.)] /.test(line.text)) return true;
  const firstWord = /^[^\s\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]*/u.exec(line.text)?.[0] ?? '';
  const room = ((firstWord.length + 3) * (line.right - line.left)) / line.text.length;
  return above.right + room > edge && (isUnfinished || line.left < above.left + 3 * line.size);
}
