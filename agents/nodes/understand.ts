import { understandWords } from '../../src/classify/understand/understander.js';
import { describeError } from '../../src/errors.js';
import { detectLanguage } from '../../src/files/language.js';
import { requestText } from '../../src/messages/request-text.js';
import { multiQuery } from '../../src/retrieval/query/queries.js';
import { readTicket } from '../../src/retrieval/query/thread-context.js';
import { embedMessage } from '../../src/retrieval/search/vector-search.js';
import type { Node } from '../state.js';

/** Finds what the message asks, in the light of its thread and its attachments. */
export const understand: Node = async ({ ticket: { message, thread } }, { models, understander }) => {
  const text = requestText(message);
  const conversation = { subject: message.subject, text: message.text, thread };
  const read = { request: readTicket(message, thread), language: await detectLanguage(text) };
  const embedder = await models.embedder();
  if (!embedder) return { ...read, understanding: understandWords(conversation) };
  try {
    const vectors = await embedMessage(embedder, text, multiQuery(read.request, text).queries);
    const vector = vectors.get(text);
    const understanding = await understander(conversation, { embedder, known: vectors });
    return { ...read, understanding, vectors, embedding: vector ? { model: embedder.id, vector } : null };
  } catch (error) {
    const degraded = [`Searched by keywords alone, since the embedder failed: ${describeError(error)}`];
    return { ...read, understanding: understandWords(conversation), degraded };
  }
};
