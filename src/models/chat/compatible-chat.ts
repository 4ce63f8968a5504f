import { ChatOpenAICompletions, type ChatOpenAIFields, type OpenAIClient } from '@langchain/openai';
import { describeError } from '../../errors.js';
import { failureInReply, ModelFailure } from '../remote/failures.js';

type Request = OpenAIClient.Chat.ChatCompletionCreateParams;
type Completion = OpenAIClient.Chat.ChatCompletion;

/** OpenAI's reasoning models refuse the older name, and Ollama does not read the newer one. */
export type LengthField = 'max_tokens' | 'max_completion_tokens';

/**
 * The Chat Completions API as real servers speak it. LangChain's own class guesses a server's ways from the model's
 * name, and has the SDK parse the reply, which throws away JSON that comes in a code fence.
 */
export class CompatibleChat extends ChatOpenAICompletions {
  /** Whether a reply came from a server that people run themselves. Those serve models of any size. */
  isSelfHosted = false;
  #lengthField: LengthField;

  constructor(fields: ChatOpenAIFields, lengthField: LengthField) {
    super(fields);
    this.#lengthField = lengthField;
  }

  // biome-ignore lint/suspicious/noExplicitAny: it stands for two overloads, of which the streaming one is never used.
  override async completionWithRetry(request: Request, options?: OpenAIClient.RequestOptions): Promise<any> {
    const { max_tokens, max_completion_tokens, ...rest } = request;
    const clientOptions = this._getClientOptions({ signal: options?.signal });
    const send = (field: LengthField) =>
      this.client.chat.completions.create({ ...rest, [field]: this.maxTokens, stream: false }, clientOptions);

    const field = this.#lengthField;
    const completion = await send(field).catch(async (error) => {
      if (!this.maxTokens || !refusesField(error, field)) throw error;
      const other = field === 'max_tokens' ? 'max_completion_tokens' : 'max_tokens';
      const second = await send(other);
      this.#lengthField = other;
      return second;
    });
    if (!completion?.choices?.[0]) {
      throw failureInReply(completion) ?? new ModelFailure('bad-reply', "replied in a form that is not this API's");
    }
    this.isSelfHosted ||= isFromOwnServer(completion);
    return completion;
  }
}

function refusesField(error: unknown, field: LengthField): boolean {
  const message = describeError(error);
  return /^4(?:00|22) /.test(message) && message.includes(field) && /support|recogni|unknown|permitted/i.test(message);
}

/** Ollama, llama.cpp, vLLM and LM Studio each leave a mark of their own on a reply. */
const isFromOwnServer = (completion: Completion) =>
  completion.system_fingerprint === 'fp_ollama' ||
  ['timings', 'prompt_logprobs', 'stats'].some((it) => it in completion);
