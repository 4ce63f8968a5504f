/** Steps that lost their numbers, as in text that was taken out of HTML, are known by their verbs. */
import type { Block } from '../../knowledge/structure/block.js';

const VERB =
  '(?:\\(Optional\\) )?(?:Go|Open|Click|Tap|Select|Choose|Enter|Type|Scroll|Hover|Drag|Press|Edit|Check|Enable|Add|Publish|Clear|Make sure) ';
const FIRST_STEP = new RegExp(`^${VERB}`);
const NEXT_STEP = new RegExp(`(?<=\\.) (?=${VERB})`);
const ANNOUNCES_STEPS = /^(?:to|how to) .{3,120}:$/i;

const isBareStep = ({ kind, depth, text }: Block) => kind === 'paragraph' && !depth && FIRST_STEP.test(text);

export const holdsSteps = (blocks: Block[]) => blocks.some(({ marker, text }) => marker || ANNOUNCES_STEPS.test(text));

/** Whether `next` is one more step of those in `blocks`. */
export const isNextStep = (blocks: Block[], next: Block) =>
  blocks.some(({ text }) => ANNOUNCES_STEPS.test(text)) && !blocks.some(({ marker }) => marker) && isBareStep(next);

/** Gives each unnumbered step a line of its own. */
export function withStepsApart(blocks: Block[]): Block[] {
  const stepsOf = (block: Block) =>
    isBareStep(block) && !block.text.includes('\n') ? block.text.split(NEXT_STEP) : [];
  if (blocks.flatMap(stepsOf).length < 3) return blocks;
  return blocks.flatMap((block): Block[] => {
    const { start, end } = block;
    const steps = stepsOf(block);
    return steps.length > 0 ? steps.map((text) => ({ kind: 'item', depth: 1, start, end, text })) : [block];
  });
}
