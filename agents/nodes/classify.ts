import { withThread } from '../../src/retrieval/query/thread-context.js';
import type { Node } from '../state.js';

export const classify: Node = async ({ ticket, embedding, understanding }, { classifier, models }) => {
  const { message, thread, ticketId } = ticket;
  const text = withThread(message.text, thread);
  // A bare "still broken" is classified with the messages before it, which its own vector knows nothing of.
  const embedder = embedding && text !== message.text ? await models.embedder() : null;
  const [threadVector] = (await embedder?.embed([`${message.subject}\n${text}`], 'query').catch(() => null)) ?? [];
  const classification = await classifier.classify({
    subject: message.subject,
    text,
    from: message.from?.address ?? null,
    embedding: threadVector ?? embedding?.vector ?? null,
    understanding,
    ticketId,
  });
  return { classification, tokens: classification.tokens, degraded: classification.degraded };
};
