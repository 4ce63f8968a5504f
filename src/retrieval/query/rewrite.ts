import { z } from 'zod';
import type { ChatModel, TokenUsage } from '../../models/types.js';

const MAX_REQUEST = 3000;
const MAX_QUERY = 300;

const schema = z.object({ questions: z.array(z.string()), paraphrases: z.array(z.string()), general: z.string() });

/** A chat model's wordings of a request. */
export type Rewrites = z.output<typeof schema>;

export async function rewriteRequest(
  chat: ChatModel,
  request: string,
  language: string,
): Promise<{ rewrites: Rewrites; tokens: TokenUsage }> {
  const { answer, tokens } = await chat.ask({
    prompt: 'queries',
    data: {
      request: request.slice(0, MAX_REQUEST),
      articleLanguage: language === 'simple' ? "the request's" : language,
    },
    schema,
  });
  const tidy = (text: string) =>
    text
      .slice(0, MAX_QUERY)
      .replace(/[\s\0]+|\p{Surrogate}/gu, ' ')
      .trim();
  const first = (texts: string[], count: number) => texts.map(tidy).filter(Boolean).slice(0, count);
  const rewrites = {
    questions: first(answer.questions, 3),
    paraphrases: first(answer.paraphrases, 2),
    general: tidy(answer.general),
  };
  return { rewrites, tokens };
}
