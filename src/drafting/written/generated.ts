import { z } from 'zod';
import type { ReplySettings } from '../../config/reply.js';
import type { Span } from '../../knowledge/structure/block.js';
import { sentencesOf } from '../../knowledge/structure/sentences.js';
import type { ChatModel, Models, TokenUsage } from '../../models/types.js';
import { type Segment, sourceText } from '../../retrieval/segments/segments.js';
import type { Body, Statement } from '../letter/letter.js';
import { passagesOf } from '../passages/passages.js';
import { withoutPlantedInstructions } from '../verify/planted.js';
import { findUnsupported } from '../verify/unsupported.js';

export interface WritingTask {
  request: string;
  language: string | null;
  sent: string[];
  /** Never an internal article's. */
  segments: Segment[];
  /** What was wrong with the attempt before. */
  faults: string[];
}

/** A model's reply that has yet to be verified. */
export interface Written {
  body: Body;
  /** Quotes that are not in their sources. */
  faults: string[];
  tokens: TokenUsage;
}

// With the prompt and the reply, this fits the 4,000 tokens that a local server allows by default.
const SIZES = { sources: 7000, request: 3000, sent: 1000 };
const MIN_QUOTE_WORDS = 2;

const answerSchema = z.object({
  parts: z.array(z.object({ source: z.number(), quote: z.string(), text: z.string() })),
  complete: z.boolean(),
});

export async function writeAnswer(chat: ChatModel, task: WritingTask, reply: ReplySettings): Promise<Written> {
  const { request, language, sent, faults: faultsOfLastAttempt } = task;
  let room = SIZES.sources;
  const offered = task.segments.flatMap((segment) => {
    const text = withoutPlantedInstructions(sourceText(segment).text).slice(0, Math.max(0, room));
    room -= text.length;
    return text ? { segment, text } : [];
  });
  const { answer, tokens } = await chat.ask({
    prompt: 'draft',
    slots: { tone: reply.tone, instructions: reply.instructions || 'None.' },
    data: {
      request: request.slice(0, SIZES.request),
      alreadySent: sent.join('\n\n').slice(-SIZES.sent),
      sources: offered.map(({ segment, text }, at) => ({ source: at + 1, title: segment.best.chunk.title, text })),
      faultsOfLastAttempt,
    },
    schema: answerSchema,
  });

  const faults: string[] = [];
  const statements = answer.parts.flatMap(({ source, quote, text }): Statement[] => {
    const segment = offered[source - 1]?.segment;
    const span = segment && locate(quote, segment);
    if (!span) faults.push(`The quote "${quote.slice(0, 80)}" is not in source ${source}.`);
    return span && text.trim() ? [{ ...span, segment, text: plain(text) }] : [];
  });
  return { body: { mode: 'generated', language, statements, open: answer.complete ? [] : [null] }, faults, tokens };
}

/** Marks are ours to set, and a mail shows no Markdown. */
const plain = (text: string) =>
  text
    .replace(/\0|\p{Surrogate}| ?\[\d+\](?!\()/gu, '')
    .replace(/\[([^\]\n]+)\]\(([^\s)]+)\)/g, '$1 ($2)')
    .replace(/\*\*|`|^#+ /gm, '')
    .trim();

const wordsIn = (text: string) => [...text.matchAll(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{M}\p{N}]+/gu)];

/** Finds the quote's words in order, whatever markup lies between, and widens it to the passages that hold them. */
function locate(quote: string, segment: Segment): Span | null {
  const source = sourceText(segment);
  const wanted = wordsIn(quote).map(([word]) => word.toLowerCase());
  const words = wordsIn(source.text);
  const first = words.findIndex((_, at) => wanted.every((word, next) => words[at + next]?.[0].toLowerCase() === word));
  if (first < 0 || wanted.length < Math.min(MIN_QUOTE_WORDS, words.length)) return null;

  const start = source.start + (words[first]?.index ?? 0);
  const end = source.start + (words[first + wanted.length - 1]?.index ?? 0) + 1;
  const blocks = passagesOf(segment)
    .filter((passage) => passage.blocks.some((block) => block.start < end && block.end > start))
    .flatMap((passage) => passage.blocks);
  return blocks.length > 0
    ? { start: Math.min(start, blocks[0]?.start ?? start), end: Math.max(...blocks.map((block) => block.end)) }
    : null;
}

/** Why a written reply cannot be sent: each sentence that says more than what it cites. */
export async function unsupportedClaims(
  { statements, language }: Body,
  request: string,
  reply: ReplySettings,
  models: Models,
): Promise<string[]> {
  const sentences = statements.flatMap(({ text, segment, start, end }) => {
    const source = sourceText(segment);
    const { title, url } = segment.best.chunk;
    const headings = segment.members.flatMap(({ chunk }) =>
      chunk.start < end && chunk.end > start ? chunk.headings : [],
    );
    const sources = [
      title,
      url ?? '',
      ...headings,
      source.text.slice(start - source.start, end - source.start),
      reply.instructions,
    ];
    return text
      .split('\n')
      .flatMap(sentencesOf)
      .map((sentence) => ({ text: sentence, sources }));
  });
  const translated = statements.some(
    ({ segment }) => language && (segment.best.chunk.language ?? language) !== language,
  );
  const unsupported = await findUnsupported({ sentences, request, translated }, models);
  return unsupported.map(({ text, reason }) => `"${text.slice(0, 120)}": ${reason}`);
}
