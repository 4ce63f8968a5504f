import type { Article } from '../article.js';
import { type Chunk, chunkArticle } from '../chunks.js';
import { bodyOf } from './frame.js';
import { replacePlaceholders } from './placeholders.js';

/**
 * Search reads a saved reply without its greeting, sign-off and placeholders, which all of them share. It stands under
 * what it answers, as the answer of a FAQ stands under its question, since its own words may not say.
 */
export function chunkReply(reply: Article): Chunk[] {
  const { start, end } = bodyOf(reply.text);
  const body = reply.text.slice(start, end);
  const inReply = (span: { start: number; end: number }) => ({ start: start + span.start, end: start + span.end });
  return chunkArticle({ ...reply, text: body }).map((chunk) => ({
    ...chunk,
    ...inReply(chunk),
    headings: [reply.useWhen ? `${reply.title}: ${reply.useWhen.replaceAll('\n', ' ')}` : reply.title],
    blocks: chunk.blocks.map((block) => ({
      ...block,
      ...inReply(block),
      text: replacePlaceholders(block.text, () => '…'),
    })),
  }));
}
