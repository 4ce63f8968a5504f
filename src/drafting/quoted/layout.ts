import type { Block } from '../../knowledge/structure/block.js';

/** Blocks as the plain text of a mail. */
export function layOut(blocks: Block[]): string {
  return blocks.map((block, at) => gapBefore(block, blocks[at - 1]) + lineOf(block)).join('');
}

function gapBefore(block: Block, previous: Block | undefined): string {
  if (!previous) return '';
  const isSameParagraph =
    block.continues && block.kind !== 'code' && block.start - previous.end < 20 && block.depth === previous.depth;
  if (isSameParagraph) return ' ';
  if (previous.kind === 'heading' || block.continues) return '\n';
  const inList = block.depth && (previous.depth || previous.text.endsWith(':'));
  const isIntroduced = previous.text.endsWith(':') && block.kind === 'paragraph';
  return inList || isIntroduced || (isCommand(previous) && isCommand(block)) ? '\n' : '\n\n';
}

const isCommand = ({ kind, text }: Block) => kind === 'paragraph' && /^\p{Ll}[^\n]{0,60}(?<![.!?])$/u.test(text);

function lineOf({ kind, text, depth = 0, marker = '-', continues }: Block): string {
  if (kind === 'heading' || (continues && kind !== 'code')) return text;
  const margin = '   '.repeat(kind === 'code' ? Math.max(1, depth) : depth);
  const indented = text.replaceAll('\n', `\n${margin}`);
  return kind === 'item' ? `${margin.slice(3)}${marker} ${indented}` : margin + indented;
}
