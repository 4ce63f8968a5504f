import type { Queryable } from '../db/database.js';
import { describeError } from '../errors.js';
import type { Embedder } from '../models/types.js';
import { type KnownCategory, listCategories } from './categories/known.js';
import { Memory } from './examples/current-model.js';
import { type Correction, noteOnTicket, type TicketFields } from './examples/store.js';
import { type LearnOptions, type LearnSummary, learnFile } from './learn/learn.js';
import type { ClassifierParts } from './parts.js';
import { type Classification, type ClassifyRequest, classify } from './predict/classify.js';

export type { Classification, ClassifierParts, ClassifyRequest };

export interface Classifier {
  classify(request: ClassifyRequest): Promise<Classification>;
  /** Takes in an export of past tickets. Loading a file again adds nothing. */
  learn(path: string, options?: LearnOptions): Promise<LearnSummary>;
  /** Stores what a person decided, within the caller's transaction. It counts for the next ticket in every process. */
  correct(tx: Queryable, correction: Correction): Promise<void>;
  /** Stores a reply that a person really sent, within the caller's transaction. */
  recordReply(tx: Queryable, answered: TicketFields & { reply: string }): Promise<void>;
  categories(): Promise<KnownCategory[]>;
  close(): Promise<void>;
}

export function createClassifier(parts: ClassifierParts): Classifier {
  const { db, models, settings } = parts;
  const memories = new Map<string | null, Memory>();

  function recall(embedder: Embedder | null, options?: { fresh: boolean }) {
    const model = embedder?.id ?? null;
    const memory = memories.get(model) ?? new Memory(parts, model);
    memories.set(model, memory);
    return memory.recall(embedder, options);
  }

  return {
    async classify(request) {
      const onKeywords = async () => classify(parts, await recall(null), { ...request, embedding: null });
      const embedder = request.embedding && (await models.embedder());
      if (!embedder) return onKeywords();
      // A remote embedder can fail between the ticket and the examples. If the database failed, it fails again below.
      const recalled = await recall(embedder).catch((error) => describeError(error));
      if (typeof recalled !== 'string') return classify(parts, recalled, request);
      const result = await onKeywords();
      return { ...result, degraded: [`The category was ranked on keywords alone: ${recalled}`, ...result.degraded] };
    },
    async learn(path, options) {
      const summary = await learnFile(parts, path, options);
      await recall(await models.embedder(), { fresh: true });
      return summary;
    },
    async correct(tx, { category, priority, ...ticket }) {
      if (category || priority) await noteOnTicket(tx, ticket, { category, priority, corrected: true });
    },
    recordReply: (tx, { reply, ...ticket }) => noteOnTicket(tx, ticket, { reply }),
    categories: () => listCategories(db, settings),
    async close() {
      await Promise.all([...memories.values()].map((memory) => memory.close()));
    },
  };
}
