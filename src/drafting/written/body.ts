import type { Span } from '../../knowledge/structure/block.js';
import { contentStems } from '../../ranking/stems.js';
import { type Segment, sourceText } from '../../retrieval/segments/segments.js';
import type { Body, Statement } from '../letter/letter.js';
import { passagesOf } from '../passages/passages.js';
import { sentencesIn } from '../verify/fact-check.js';
import type { WrittenReply } from './writer.js';

// Fewer words in common than this may be chance, as in a translation.
const TELLING_WORDS = 2;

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

/** From the first to the last passage that a sentence draws on. If most cannot be traced, it is the whole segment. */
function spanBehind(text: string, segment: Segment): Span {
  const passages = passagesOf(segment).map(({ blocks, text }) => ({ blocks, stems: new Set(contentStems(text)) }));
  const claims = sentencesIn([{ text, source: null }])
    .map((sentence) => [...new Set(contentStems(sentence.text))])
    .filter((words) => words.length >= TELLING_WORDS);
  const traced = claims.map((words) => {
    const shared = passages.map(({ stems }) => words.filter((word) => stems.has(word)).length);
    const least = Math.max(TELLING_WORDS, Math.max(...shared) / 2, words.length / 5);
    return passages.filter((_, at) => (shared[at] ?? 0) >= least).flatMap(({ blocks }) => blocks);
  });
  const whole = sourceText(segment);
  if (traced.filter((blocks) => blocks.length > 0).length <= traced.length / 2)
    return { start: whole.start, end: whole.start + whole.text.length };
  const blocks = traced.flat();
  return { start: Math.min(...blocks.map(({ start }) => start)), end: Math.max(...blocks.map(({ end }) => end)) };
}
