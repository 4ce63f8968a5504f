import { z } from 'zod';
import { diskStore } from './disk-store.js';
import type { ChatModel, ChatRequest, Embedder, Models, Reranker, TokenUsage } from './types.js';

type Store = ReturnType<typeof diskStore>;

/** The most work that a killed run can lose. */
const batchSize = 256;

/** The same models, with every embedding, score and chat reply kept in a folder that processes may share. */
export function withCache(models: Models, folder: string): Models {
  const store = diskStore(folder);
  return {
    embedder: () => models.embedder().then((model) => model && cachedEmbedder(model, store)),
    reranker: () => models.reranker().then((model) => model && cachedReranker(model, store)),
    reader: () => models.reader().then((model) => model && cachedReranker(model, store)),
    chat: () => models.chat().then((model) => model && cachedChat(model, store)),
    problem: (role) => models.problem?.(role),
    close: () => models.close(),
  };
}

function cachedEmbedder(model: Embedder, store: Store): Embedder {
  return {
    id: model.id,
    runtime: model.runtime,
    async embed(texts, role) {
      const vectors = await recall(store, ['embed', model.id, role], texts, (missing) => model.embed(missing, role));
      // A vector from disk is a view into a larger buffer.
      return vectors.map((vector) => vector.slice());
    },
  };
}

function cachedReranker(model: Reranker, store: Store): Reranker {
  return {
    id: model.id,
    runtime: model.runtime,
    score: (query, passages) =>
      recall(store, ['score', model.id, query], passages, (missing) => model.score(query, missing)),
  };
}

/** A kept reply reports the tokens that it first cost, so that a resumed run adds up to the same total. */
function cachedChat(model: ChatModel, store: Store): ChatModel {
  return {
    id: model.id,
    fingerprint: model.fingerprint?.bind(model),
    async ask<Answer>(request: ChatRequest<Answer>) {
      const schema = z.toJSONSchema(request.schema, { io: 'input', unrepresentable: 'any' });
      const fingerprint = await model.fingerprint?.(request);
      const key = ['ask', model.id, fingerprint, request.prompt, request.slots, request.data, schema];
      const kept = store.get<{ answer: Answer; tokens: TokenUsage }>(key);
      if (kept) return kept;
      const reply = await model.ask(request);
      store.set(key, reply);
      return reply;
    },
  };
}

async function recall<Value>(
  store: Store,
  scope: string[],
  texts: readonly string[],
  compute: (texts: string[]) => Promise<Value[]>,
): Promise<Value[]> {
  const values = new Map([...new Set(texts)].map((text) => [text, store.get<Value>([...scope, text])]));
  const missing = [...values.keys()].filter((text) => values.get(text) === undefined);
  while (missing.length > 0) {
    const batch = missing.splice(0, batchSize);
    const computed = await compute(batch);
    batch.forEach((text, index) => {
      values.set(text, computed[index]);
      store.set([...scope, text], computed[index]);
    });
  }
  return texts.map((text) => values.get(text) as Value);
}
