import { describeError } from '../../src/errors.js';
import { detectLanguage } from '../../src/files/language.js';
import { requestText } from '../../src/messages/request-text.js';
import { multiQuery } from '../../src/retrieval/query/queries.js';
import { readTicket } from '../../src/retrieval/query/thread-context.js';
import { embedMessage } from '../../src/retrieval/search/vector-search.js';
import type { Node } from '../state.js';

/** Finds what the message asks, in the light of its thread and its attachments. */
export const understand: Node = async ({ ticket: { message, thread } }, { models }) => {
  const text = requestText(message);
  const read = { request: readTicket(message, thread), language: await detectLanguage(text) };
  const embedder = await models.embedder();
  if (!embedder) return read;
  try {
    const vectors = await embedMessage(embedder, text, multiQuery(read.request, text).queries);
    const vector = vectors.get(text);
    return { ...read, vectors, embedding: vector ? { model: embedder.id, vector } : null };
  } catch (error) {
    return { ...read, degraded: [`Searched by keywords alone, since the embedder failed: ${describeError(error)}`] };
  }
};
