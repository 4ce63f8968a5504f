import type { BaseChatModel } from '@langchain/core/language_models/chat_models';
import { AIMessage, type BaseMessage } from '@langchain/core/messages';
import { ModelFailure, toFailure } from '../remote/failures.js';
import type { TokenUsage } from '../types.js';
import { CompatibleChat } from './compatible-chat.js';
import { jsonIn } from './json-in.js';

export interface StructuredRequest {
  name: string;
  messages: BaseMessage[];
  schema: Record<string, unknown>;
  signal: AbortSignal;
  onTokens(tokens: TokenUsage): void;
}

interface Reply {
  raw?: unknown;
  parsed?: unknown;
}

// Retries are the caller's: LangChain's own six would multiply them.
const NO_RETRIES = { maxRetries: 0 };

/**
 * Gives a function that asks for JSON of a given shape, which is still to be validated. The schema is in the prompt
 * too, so a server that refuses to enforce it is asked without, from then on.
 */
export function structuredReplies(model: BaseChatModel) {
  let takesSchemas = Boolean(model.bindTools);

  async function invoke(request: StructuredRequest): Promise<Reply> {
    const inPlainText = async () => ({
      raw: await model.invoke(request.messages, { ...NO_RETRIES, signal: request.signal }),
    });
    if (!takesSchemas) return inPlainText();
    return withSchema(model, request).catch(async (error) => {
      if (!mayBeTheSchema(error, model)) throw error;
      const reply = await inPlainText();
      takesSchemas = false;
      return reply;
    });
  }

  return async (request: StructuredRequest): Promise<unknown> => {
    const { raw, parsed } = await invoke(request);
    if (!AIMessage.isInstance(raw)) return parsed;
    request.onTokens({ input: raw.usage_metadata?.input_tokens ?? 0, output: raw.usage_metadata?.output_tokens ?? 0 });

    const { finish_reason, stop_reason, done_reason } = raw.response_metadata as Record<string, unknown>;
    const ending = finish_reason ?? stop_reason ?? done_reason;
    // LangChain's parser closes an unfinished object, which would pass half an answer as a whole one.
    if (ending === 'length' || ending === 'max_tokens') throw new ModelFailure('cut-off', 'had its reply cut off');
    if (ending === 'content_filter') throw new ModelFailure('refused', 'had its reply blocked by a content filter');
    if (ending === 'refusal' || raw.additional_kwargs.refusal || (!parsed && !raw.text)) {
      throw new ModelFailure('refused', 'declined to answer');
    }
    return parsed ?? jsonIn(raw.text);
  };
}

async function withSchema(model: BaseChatModel, { name, messages, schema, signal }: StructuredRequest): Promise<Reply> {
  const options = { ...NO_RETRIES, signal };
  if (model instanceof CompatibleChat) {
    const response_format = { type: 'json_schema', json_schema: { name, strict: true, schema } } as const;
    return { raw: await model.invoke(messages, { ...options, response_format }) };
  }
  const strictness = /openai/.test(model._llmType()) ? { strict: true } : {};
  const structured = model.withStructuredOutput(schema, { name, includeRaw: true, ...strictness });
  const reply = await structured.invoke(messages, options);
  return 'raw' in reply && 'parsed' in reply ? reply : { parsed: reply };
}

/** Servers word their refusal of a schema in many ways. Another class's parser may also have lost a usable reply. */
function mayBeTheSchema(error: unknown, model: BaseChatModel): boolean {
  const { kind, message } = toFailure(error);
  if (kind === 'bad-reply') return !(model instanceof CompatibleChat);
  if (kind === 'refused')
    return /^answered 4(?:00|22)/.test(message) && !/content (?:filter|management)/i.test(message);
  return /response_format|json_schema/.test(message);
}
