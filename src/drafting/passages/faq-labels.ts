import type { Block } from '../../knowledge/structure/block.js';

const QUESTION = /^(?:Q\d*|Question)\s?[:.)]\s+/;
const ANSWER = /(?:^|\s+)(?:A\d*|Answer)\s?[:)]\s+|^A\.\s+/;
// A question that stands alone as a paragraph, as one in bold does.
const BARE_QUESTION = /^[^.!?\n]{8,140}[?？]$/;

/** Makes a heading of each question of a FAQ, so that one pair is quoted without the others, and without "Q:" or "A:". */
export function withoutFaqLabels(blocks: Block[]): Block[] {
  return blocks.flatMap((block, at): Block[] => {
    if (block.kind === 'code' || block.kind === 'row') return [block];
    const { start, end } = block;
    if (QUESTION.test(block.text)) {
      const [question = '', ...answer] = block.text.replace(QUESTION, '').split(ANSWER);
      const heading: Block = { kind: 'heading', start, end, text: question };
      return answer.length > 0 ? [heading, { kind: 'paragraph', start, end, text: answer.join(' ') }] : [heading];
    }
    const isQuestion = block.kind === 'paragraph' && !block.depth && BARE_QUESTION.test(block.text);
    if (isQuestion && blocks[at + 1] && blocks[at + 1]?.kind !== 'heading') return [{ ...block, kind: 'heading' }];
    const follows = blocks[at - 1];
    const isAnswer = follows && (QUESTION.test(follows.text) || /[?？]$/.test(follows.text));
    return [isAnswer && block.text.search(ANSWER) === 0 ? { ...block, text: block.text.replace(ANSWER, '') } : block];
  });
}
