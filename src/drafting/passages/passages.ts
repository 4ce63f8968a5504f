import { belongsTo } from '../../knowledge/chunks.js';
import type { Block } from '../../knowledge/structure/block.js';
import { roleOf, type SectionRole } from '../../knowledge/structure/roles.js';
import { topicStems } from '../../retrieval/query/request.js';
import type { Segment } from '../../retrieval/segments/segments.js';
import { withoutDebris } from './debris.js';
import { holdsSteps, isNextStep } from './steps.js';

/** Blocks that are quoted together or not at all: a paragraph, a table row, or a list with its introduction. */
export interface Passage {
  blocks: Block[];
  text: string;
  section: Section;
  segment: Segment;
  /** The retrieval score of the best chunk that it lies in. */
  fused: number;
}

export interface Section {
  heading: string | null;
  /** Where the heading stands, if that is within the segment. */
  start: number | null;
  role: SectionRole;
}

export function passagesOf(segment: Segment): Passage[] {
  const { members } = segment;
  const blocks = withoutDebris(
    members.flatMap(({ chunk }) => chunk.blocks),
    members.at(-1)?.chunk.endsDocument ?? false,
  );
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
    else if (last && (belongsTo(last, block) || isNextStep(group?.blocks ?? [], block))) group?.blocks.push(block);
    else groups.push({ blocks: [block], section });
  }

  return groups.flatMap(({ blocks, section }) => {
    // An introduction to nothing, as when it led to a picture.
    const kept = blocks.slice(0, blocks.findLastIndex(({ text }) => !/[:：]$/.test(text) || text.length > 160) + 1);
    const { start = 0 } = kept[0] ?? {};
    const { end = 0 } = kept.at(-1) ?? {};
    const fused = Math.max(
      ...members.filter(({ chunk }) => chunk.start < end && chunk.end > start).map((it) => it.fused),
    );
    return kept.length > 0
      ? { blocks: kept, text: kept.map(({ text }) => text).join('\n'), section, segment, fused }
      : [];
  });
}

export const isRow = ({ blocks }: Passage) => blocks.at(-1)?.kind === 'row';
export const isSteps = ({ blocks }: Passage) => holdsSteps(blocks);

/** The share of a text's topic words that are among `stems`. */
export function shareIn(stems: Set<string>, text: string): number {
  const own = topicStems(text);
  return own.filter((stem) => stems.has(stem)).length / Math.max(1, own.length);
}
