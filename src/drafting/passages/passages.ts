import { belongsTo } from '../../knowledge/chunks.js';
import type { Block } from '../../knowledge/structure/block.js';
import { roleOf, type SectionRole } from '../../knowledge/structure/roles.js';
import { topicStems } from '../../retrieval/query/request.js';
import type { Segment } from '../../retrieval/segments/segments.js';
import { withoutDebris } from './debris.js';
import { withoutFaqLabels } from './faq-labels.js';

/** Blocks that are quoted together or not at all: a paragraph, a table row, or a list with its introduction. */
export interface Passage {
  blocks: Block[];
  text: string;
  section: Section;
  segment: Segment;
}

export interface Section {
  heading: string | null;
  /** Where the heading stands, if that is within the segment. */
  start: number | null;
  role: SectionRole;
}

export function passagesOf(segment: Segment): Passage[] {
  const { members } = segment;
  const blocks = withoutFaqLabels(withoutDebris(members.flatMap(({ chunk }) => chunk.blocks)));
  const opening = members[0]?.chunk;
  const outer = opening?.blocks[0]?.kind === 'heading' ? undefined : opening?.headings.at(-1);
  let section: Section = { heading: outer ?? null, start: null, role: roleOf(outer) };
  const groups: { blocks: Block[]; section: Section }[] = [];

  for (const block of blocks) {
    const group = groups.at(-1);
    const last = group?.section === section ? group.blocks.at(-1) : undefined;
    // A heading that a chat model wrote spans no text, and is not the article's word.
    if (block.kind === 'heading')
      section = { heading: block.end > block.start ? block.text : null, start: block.start, role: roleOf(block.text) };
    else if (last?.kind === 'row' && block.kind === 'row')
      groups.push({ blocks: [...(group?.blocks.slice(0, -1) ?? []), block], section });
    else if (last && belongsTo(last, block)) group?.blocks.push(block);
    else groups.push({ blocks: [block], section });
  }

  return groups.flatMap(({ blocks, section }) => {
    // An introduction to nothing, as when it led to a picture.
    const kept = blocks.slice(0, blocks.findLastIndex(({ text }) => !/[:：]$/.test(text) || text.length > 160) + 1);
    return kept.length > 0 ? { blocks: kept, text: kept.map(({ text }) => text).join('\n'), section, segment } : [];
  });
}

export const isRow = ({ blocks }: Passage) => blocks.at(-1)?.kind === 'row';
export const isSteps = ({ blocks }: Passage) => blocks.some(({ marker }) => marker);

/** The share of a text's topic words that are among `stems`. */
export function shareIn(stems: Set<string>, text: string): number {
  const own = topicStems(text);
  return own.filter((stem) => stems.has(stem)).length / Math.max(1, own.length);
}

/** Those that are wanted, or all if none is. */
export function preferring<Kind extends Passage>(passages: Kind[], isWanted: (passage: Kind) => boolean): Kind[] {
  return passages.some(isWanted) ? passages.filter(isWanted) : passages;
}
