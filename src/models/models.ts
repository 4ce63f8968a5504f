import { setMaxListeners } from 'node:events';
import { resolve } from 'node:path';
import type { EmbeddingsInterface } from '@langchain/core/embeddings';
import type { BaseChatModel } from '@langchain/core/language_models/chat_models';
import { chosenModels, type ModelSettings } from '../config/models.js';
import type { Log } from '../log.js';
import { localModels } from './local/local-models.js';
import { onDemand } from './on-demand.js';
import { langChainEmbedder, openAiEmbedder } from './remote/embedder.js';
import { remoteReranker } from './remote/reranker.js';
import { tracedChat, tracedEmbedder, tracedReranker } from './tracing.js';
import type { Environment, Models } from './types.js';

export interface ModelContext {
  log: Log;
  env: Environment;
  /** Where relative paths to prompts and to model folders start. By default, the working directory. */
  configDir?: string;
  /** Used instead of `settings.chat.model`. */
  chatModel?: BaseChatModel;
  /** Used instead of `settings.embedder`. */
  embeddings?: EmbeddingsInterface;
}

export function createModels(settings: ModelSettings, context: ModelContext): Models {
  const { log, env, configDir = '.', chatModel, embeddings } = context;
  const controller = new AbortController();
  const closing = controller.signal;
  // Each call in flight listens to it.
  setMaxListeners(0, closing);
  const chosen = chosenModels(settings);
  const local = localModels(settings, { log, env, configDir, closing });
  const warn = (consequence: string) => (problem: string) => {
    if (!closing.aborted) log.warn(`${consequence}: ${problem}`);
  };

  const embedder = onDemand(async () => {
    const choice = chosen.embedder;
    if (embeddings) return tracedEmbedder(await langChainEmbedder(embeddings, closing));
    if (choice === 'none') return null;
    return tracedEmbedder(
      await (typeof choice === 'string' ? local.embedder(choice) : openAiEmbedder(choice, env, closing)),
    );
  }, warn('Using keywords alone until the embedder can be loaded'));

  const reranker = onDemand(async () => {
    const choice = chosen.reranker;
    if (choice === 'none') return null;
    return tracedReranker(
      await (typeof choice === 'string'
        ? local.crossEncoder(choice, 'reranker')
        : remoteReranker(choice, env, closing)),
    );
  }, warn('Not reranking until the reranker can be loaded'));

  const reader = onDemand(
    async () => (chosen.reader === 'none' ? null : tracedReranker(await local.crossEncoder(chosen.reader, 'reader'))),
    warn('Judging passages without the reader until it can be loaded'),
  );

  const chat = onDemand(async () => {
    const choice = chatModel ?? settings.chat.model;
    if (!choice || choice === 'none') return null;
    // LangChain takes most of a second to import.
    const { openChatModel } = await import('./chat/chat-model.js');
    const prompts = settings.prompts && resolve(configDir, settings.prompts);
    return tracedChat(await openChatModel(choice, { settings: settings.chat, env, prompts, closing }));
  }, warn('Not using the chat model'));

  return {
    embedder: embedder.get,
    reranker: reranker.get,
    reader: reader.get,
    chat: chat.get,
    problem: (role) => ({ embedder, reranker, reader, chat })[role].problem(),
    close() {
      controller.abort(new Error('The models are closed'));
      return local.close();
    },
  };
}
