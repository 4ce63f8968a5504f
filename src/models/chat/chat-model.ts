import { existsSync } from 'node:fs';
import type { BaseChatModel } from '@langchain/core/language_models/chat_models';
import { HumanMessage, SystemMessage } from '@langchain/core/messages';
import type { ChatSettings } from '../../config/models.js';
import { describeError, FirstreplyError } from '../../errors.js';
import { remoteCaller } from '../remote/caller.js';
import { ModelFailure } from '../remote/failures.js';
import type { ChatModel, ChatRequest, Environment, TokenUsage } from '../types.js';
import { CompatibleChat } from './compatible-chat.js';
import { messagesOf, renderPrompt } from './prompts.js';
import { namedChatModel } from './providers.js';
import { describeReply, portableSchema, withoutAbsent } from './reply-schema.js';
import { type StructuredRequest, structuredReplies } from './structured-reply.js';

export interface ChatContext {
  settings: ChatSettings;
  env: Environment;
  prompts: string | undefined;
  closing: AbortSignal;
}

const remedies = {
  setup: 'Check its name, OPENAI_BASE_URL and the key.',
  outage: 'Check that its server is up at the address you set; a slow one needs a longer models.chat.timeoutSeconds.',
  'bad-reply': 'If this is common, use a model and a server that support JSON schemas.',
  'too-long': "Raise the server's context size.",
  'cut-off': "Raise models.chat.maxTokens, or the server's context size.",
  refused: 'If this is common, check the settings under models.chat, or use another model.',
};

/** How OpenAI and Azure say that a model cannot be had through Chat Completions. */
const ONLY_RESPONSES_API =
  /v1\/responses|responses api|operation (?:does not work with the specified model|is unsupported)/i;

export async function openChatModel(source: string | BaseChatModel, context: ChatContext): Promise<ChatModel> {
  const { settings, env, prompts, closing } = context;
  if (prompts && !existsSync(prompts)) {
    throw new FirstreplyError(`there is no folder ${prompts}`, 'Create it, or correct models.prompts.');
  }
  const { model, responses } =
    typeof source === 'string' ? await namedChatModel(source, settings, env) : { model: source };
  const id = typeof source === 'string' ? source : nameOf(source);
  const { timeoutSeconds, retries, baseUrl, temperature, maxTokens } = settings;
  const call = remoteCaller({ subject: `The chat model ${id}`, remedies, closing, timeoutSeconds, retries });
  let structuredReply = structuredReplies(model);

  function send(request: StructuredRequest) {
    return structuredReply(request).catch(async (error) => {
      if (!responses || !ONLY_RESPONSES_API.test(describeError(error))) throw error;
      const otherWay = structuredReplies(responses);
      const reply = await otherWay(request);
      structuredReply = otherWay;
      return reply;
    });
  }

  async function ask<Answer>(request: ChatRequest<Answer>) {
    const described = describeReply(request.schema);
    const { system, user } = await messagesOf(request, prompts);
    const tokens = { input: 0, output: 0 };
    const outgoing = {
      name: request.prompt.replace(/[^\w-]/g, '_'),
      messages: [new SystemMessage(system), new HumanMessage(user)],
      schema: portableSchema(described),
      onTokens(cost: TokenUsage) {
        tokens.input += cost.input;
        tokens.output += cost.output;
        request.onTokens?.(cost);
      },
    };
    const answer = await call(async (signal) => {
      const reply = await send({ ...outgoing, signal });
      const checked = request.schema.safeParse(withoutAbsent(reply, described));
      if (checked.success) return checked.data;
      const place = checked.error.issues[0]?.path.join('.') || 'reply';
      throw new ModelFailure('bad-reply', `gave an invalid ${place}`);
    });
    return { answer, tokens };
  }

  return {
    id,
    ask,
    isSelfHosted: () => model instanceof CompatibleChat && model.isSelfHosted,
    fingerprint: async (request) =>
      JSON.stringify([baseUrl, temperature, maxTokens, await renderPrompt(request, prompts)]),
  };
}

function nameOf(model: BaseChatModel): string {
  return 'model' in model && typeof model.model === 'string' ? model.model : model._llmType();
}
