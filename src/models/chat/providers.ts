import type { BaseChatModel } from '@langchain/core/language_models/chat_models';
import { ChatOpenAIResponses } from '@langchain/openai';
import type { ChatSettings } from '../../config/models.js';
import { describeError, FirstreplyError } from '../../errors.js';
import type { Environment } from '../types.js';
import { CompatibleChat } from './compatible-chat.js';

const openAiUrl = 'https://api.openai.com/v1';
const ollamaUrl = 'http://127.0.0.1:11434/v1';

/** A model, and the same through the Responses API, which is the only way to some of OpenAI's. */
export interface ChatRoutes {
  model: BaseChatModel;
  responses?: BaseChatModel;
}

/** The LangChain model that a name stands for. */
export async function namedChatModel(name: string, settings: ChatSettings, env: Environment): Promise<ChatRoutes> {
  const { baseUrl, temperature, maxTokens } = settings;
  const options = { temperature, maxTokens, maxRetries: 0 };
  const [, provider = '', model = name] = /^([\w-]+):(.+)$/.exec(name) ?? [];

  if (provider === 'azure_openai') {
    const endpoint = required(env, 'AZURE_OPENAI_ENDPOINT', name).replace(/(?:\/openai(?:\/v1)?)?\/*$/, '');
    const apiKey = required(env, 'AZURE_OPENAI_API_KEY', name);
    // Only the older API has dated versions, and the deployment in its path.
    const version = /^\d{4}-.*/.exec(env.AZURE_OPENAI_API_VERSION ?? '')?.[0];
    const at = (path: string, defaultQuery = {}) => {
      const defaultHeaders = { 'api-key': apiKey, authorization: null };
      const configuration = { baseURL: `${endpoint}/openai/${path}`, defaultHeaders, defaultQuery };
      return { ...options, model, apiKey, configuration };
    };
    const fields = version ? at(`deployments/${model}`, { 'api-version': version }) : at('v1');
    return { model: new CompatibleChat(fields, 'max_completion_tokens'), responses: new ChatOpenAIResponses(at('v1')) };
  }

  const compatible = (model: string, baseURL: string): ChatRoutes => {
    const isOpenAi = baseURL === openAiUrl;
    // Local servers need no key, but OpenAI's client will not start without one.
    const apiKey = isOpenAi ? required(env, 'OPENAI_API_KEY', name) : env.OPENAI_API_KEY || 'none';
    const fields = { ...options, model, apiKey, configuration: { baseURL } };
    return {
      model: new CompatibleChat(fields, isOpenAi ? 'max_completion_tokens' : 'max_tokens'),
      responses: new ChatOpenAIResponses(fields),
    };
  };
  if (provider === 'openai') return compatible(model, baseUrl ?? openAiUrl);
  if (provider === 'ollama') return compatible(model, baseUrl ?? ollamaUrl);
  // A server's own names can hold a colon, as Ollama's mistral:7b and OpenAI's ft:gpt-4.1 do.
  if (baseUrl || provider === '' || provider === 'ft') return compatible(name, baseUrl ?? openAiUrl);

  const { initChatModel, MODEL_PROVIDER_CONFIG } = await import('langchain/chat_models/universal');
  if (!(provider in MODEL_PROVIDER_CONFIG)) {
    const remedy = `For Ollama write ollama:${name}; for another server set OPENAI_BASE_URL.`;
    throw new FirstreplyError(`LangChain has no provider called ${provider}`, remedy);
  }
  try {
    const apiKey = env[`${provider.toUpperCase().replace(/-.*/, '')}_API_KEY`];
    return { model: await initChatModel(model, { ...options, modelProvider: provider, ...(apiKey && { apiKey }) }) };
  } catch (cause) {
    throw new FirstreplyError(describeError(cause), `Or name another model than ${name}.`, { cause });
  }
}

function required(env: Environment, variable: string, model: string): string {
  const value = env[variable];
  if (value) return value;
  const alternative = variable === 'OPENAI_API_KEY' ? ', or set OPENAI_BASE_URL to a server of your own' : '';
  throw new FirstreplyError(`${model} needs ${variable}`, `Set it in the environment or in .env${alternative}.`);
}
