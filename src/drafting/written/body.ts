import type { Span } from '../../knowledge/structure/block.js';
import { contentStems } from '../../ranking/stems.js';
import { type Segment, sourceText } from '../../retrieval/segments/segments.js';
import type { Body, Statement } from '../letter/letter.js';
import { passagesOf } from '../passages/passages.js';
import type { WrittenReply } from './writer.js';

// Fewer words in common than this may be chance, as in a translation.
const TELLING_WORDS = 3;

/** The reply with the offsets of what each paragraph rests on. One that cites nothing goes with its neighbour. */
export function bodyOf({ paragraphs, answer, frame, shown }: WrittenReply, language: string | null): Body {
  const opening: string[] = [];
  const statements: Statement[] = [];
  for (const { text, source } of paragraphs) {
    const segment = shown.sources.find(({ id }) => id === source)?.segment;
    const last = statements.at(-1);
    if (segment) statements.push({ ...spanBehind(text, segment), segment, text });
    else if (last) last.after = `${last.after ?? ''}\n\n${text}`;
    else opening.push(text);
  }
  // A prompt that knows only the basic fields leaves the opening, and the word on what is open, to us.
  const isBasic = answer.complete !== undefined;
  return {
    mode: 'generated',
    language,
    statements,
    open: answer.complete === false ? [null] : [],
    opening: isBasic ? undefined : opening.join('\n\n'),
    frame,
  };
}

/** From the first to the last passage that has much in common with the text, or else the whole segment. */
function spanBehind(text: string, segment: Segment): Span {
  const words = new Set(contentStems(text));
  const passages = passagesOf(segment).map(({ blocks, text }) => ({
    blocks,
    shared: new Set(contentStems(text).filter((stem) => words.has(stem))).size,
  }));
  const most = Math.max(...passages.map(({ shared }) => shared));
  const blocks = passages
    .filter(({ shared }) => shared >= Math.max(TELLING_WORDS, most / 2))
    .flatMap((it) => it.blocks);
  const whole = sourceText(segment);
  if (blocks.length === 0) return { start: whole.start, end: whole.start + whole.text.length };
  return { start: Math.min(...blocks.map(({ start }) => start)), end: Math.max(...blocks.map(({ end }) => end)) };
}
