import { z } from 'zod';
import { words } from './words.js';

/** The local models that are used where none is named. docs/models.md has the measurements behind them. */
export const PROFILES = {
  accurate: {
    embedder: 'sentence-transformers/all-mpnet-base-v2',
    reranker: 'none',
    reader: 'cross-encoder/qnli-electra-base',
  },
  fast: {
    embedder: 'sentence-transformers/all-MiniLM-L6-v2',
    reranker: 'cross-encoder/ms-marco-MiniLM-L6-v2',
    reader: 'none',
  },
};

const address = z.url({ protocol: /^https?$/, error: 'Give a URL that starts with http:// or https://' });

const remoteEmbedder = z.strictObject({
  model: words.describe("The model's name on that server"),
  baseUrl: address.describe('An OpenAI-compatible API. Its key is FIRSTREPLY_EMBEDDER_API_KEY'),
  queryPrefix: z.string().optional().describe('Put before each query, for a model that was trained so'),
  passagePrefix: z.string().optional().describe('Put before each passage, likewise'),
});
export type RemoteEmbedderSettings = z.output<typeof remoteEmbedder>;

const remoteReranker = z.strictObject({
  url: address.describe('The whole URL of the rerank route. Its key is FIRSTREPLY_RERANKER_API_KEY'),
  api: z
    .enum(['cohere', 'tei'])
    .default('cohere')
    .describe('cohere: also Jina, vLLM and llama.cpp; tei: Text Embeddings Inference'),
  model: words.optional().describe("The model's name on that server"),
});
export type RemoteRerankerSettings = z.output<typeof remoteReranker>;

const chat = z.strictObject({
  model: words.optional().describe('A name such as gpt-5-mini, or provider:model. With none, no chat model is used'),
  baseUrl: address.optional().describe('An OpenAI-compatible API other than OpenAI. The key is OPENAI_API_KEY'),
  timeoutSeconds: z.number().positive().max(3600).default(60).describe('How long to wait for one reply'),
  retries: z.int().min(0).max(10).default(2).describe('Further tries after a failure that may pass'),
  temperature: z.number().min(0).max(2).optional().describe('Not sent unless set, since reasoning models refuse it'),
  maxTokens: z.int().positive().optional().describe('The longest reply, reasoning included'),
  contextTokens: z
    .int()
    .min(2048)
    .optional()
    .describe("The size of the server's context. By default 4096 for Ollama, and ample for others"),
  dailyTokens: z
    .int()
    .positive()
    .optional()
    .describe('Once a day (UTC) has cost this many, tickets go without the chat model'),
});
export type ChatSettings = z.output<typeof chat>;

export const modelsSchema = z
  .strictObject({
    dir: words.optional().describe("Where local models are kept. By default, the user's cache folder"),
    profile: z
      .enum(['accurate', 'fast'])
      .default('accurate')
      .describe('Which local models are used where none is named. fast: a fifth of the download and the time'),
    embedder: z
      .union([words, remoteEmbedder], { error: 'Give a model name, a folder, none, or {model, baseUrl}' })
      .optional()
      .describe('A model on Hugging Face or in a folder, a server, or none'),
    reranker: z
      .union([words, remoteReranker], { error: 'Give a model name, a folder, none, or {url, api, model}' })
      .optional()
      .describe("Likewise. Beside an embedder that you name, the fast profile's, unless that embedder is multilingual"),
    reader: words
      .optional()
      .describe('Judges whether a passage answers: a model on Hugging Face or in a folder, or none'),
    threads: z.int().min(1).max(256).optional().describe('Cores for the local models. By default all, up to 4'),
    chat: chat.prefault({}),
    prompts: words.optional().describe('A folder whose files replace the built-in prompts of the same name'),
  })
  .prefault({});

export type ModelSettings = z.output<typeof modelsSchema>;

/** The model for each role: the one that is named, or else the one that suits the profile and the others. */
export function chosenModels({ profile, embedder, reranker, reader }: ModelSettings) {
  const defaults = PROFILES[profile];
  // The default reranker and reader know only English, and would undo what a multilingual embedder finds.
  const isMultilingual = /multilingual/i.test(typeof embedder === 'object' ? embedder.model : (embedder ?? ''));
  // Whoever has switched a model off is saving time or memory, and must not be given a larger one unasked.
  const isSparing = embedder === 'none' || reranker === 'none';
  return {
    embedder: embedder ?? defaults.embedder,
    reranker: reranker ?? (isMultilingual ? 'none' : embedder ? PROFILES.fast.reranker : defaults.reranker),
    reader: reader ?? (isMultilingual || isSparing ? 'none' : defaults.reader),
  };
}
