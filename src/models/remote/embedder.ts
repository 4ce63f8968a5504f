import type { EmbeddingsInterface } from '@langchain/core/embeddings';
import { z } from 'zod';
import type { RemoteEmbedderSettings } from '../../config/models.js';
import type { Embedder, Environment } from '../types.js';
import { unitVector } from '../vectors.js';
import { inBatches } from './batches.js';
import { remoteCaller } from './caller.js';
import { ModelFailure } from './failures.js';
import { inInputOrder, postJson } from './post-json.js';

type Role = 'query' | 'passage';
type Send = (texts: string[], role: Role, signal: AbortSignal) => Promise<number[][]>;

// Gemini leaves out an index of 0, and some servers leave out all.
const reply = z.object({ data: z.array(z.object({ index: z.int().optional(), embedding: z.array(z.number()) })) });

export function openAiEmbedder(settings: RemoteEmbedderSettings, env: Environment, closing: AbortSignal) {
  const { model, baseUrl, queryPrefix = '', passagePrefix = '' } = settings;
  const url = new URL(baseUrl);
  url.pathname = `${url.pathname.replace(/\/+$/, '')}/embeddings`;
  // OpenAI's key goes to no other server unasked.
  const key = env.FIRSTREPLY_EMBEDDER_API_KEY || (url.host === 'api.openai.com' ? env.OPENAI_API_KEY : undefined);
  const name = queryPrefix || passagePrefix ? `${model}${JSON.stringify([queryPrefix, passagePrefix])}` : model;
  const remedy = 'Check the server, models.embedder and FIRSTREPLY_EMBEDDER_API_KEY.';
  return connect(name, remedy, closing, async (texts, role, signal) => {
    const input = texts.map((text) => (role === 'query' ? queryPrefix : passagePrefix) + text);
    const body = { model, input, encoding_format: 'float' };
    const { data } = await postJson({ url: url.href, key, body, reply, signal });
    const isIndexed = data.some(({ index }) => index);
    const indexed = data.map(({ index = 0, embedding }, at) => ({ index: isIndexed ? index : at, embedding }));
    return inInputOrder(indexed, texts.length).map(({ embedding }) => embedding);
  });
}

export function langChainEmbedder(embeddings: EmbeddingsInterface, closing: AbortSignal) {
  const { model, modelName } = embeddings as { model?: unknown; modelName?: unknown };
  const name = [model, modelName].find((value) => typeof value === 'string') ?? embeddings.constructor.name;
  return connect(name, 'Check the embeddings that were passed in.', closing, (texts, role) =>
    role === 'query' ? Promise.all(texts.map((text) => embeddings.embedQuery(text))) : embeddings.embedDocuments(texts),
  );
}

/** A first call shows that the model works, and the size of its vectors, which is part of its identity. */
async function connect(name: string, remedy: string, closing: AbortSignal, send: Send): Promise<Embedder> {
  const call = remoteCaller({ subject: `The embedder ${name}`, remedies: { setup: remedy }, closing });
  let size: number | undefined;

  async function checked(texts: string[], role: Role, signal: AbortSignal): Promise<Float32Array[]> {
    const vectors = await send(texts, role, signal);
    const expected = size ?? vectors[0]?.length;
    const isSound = (vector: number[]) => vector.length === expected && vector.every(Number.isFinite);
    if (!expected || vectors.length !== texts.length || !vectors.every(isSound)) {
      throw new ModelFailure('bad-reply', `did not give a vector of ${expected || 'some'} numbers for each text`);
    }
    size = expected;
    return vectors.map(unitVector);
  }

  const embed: Embedder['embed'] = (texts, role) =>
    inBatches(texts, (batch) => call((signal) => checked(batch, role, signal)));
  await embed(['Hello'], 'query');
  return { id: `${name}@${size}`, embed };
}
