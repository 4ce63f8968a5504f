import type { Queryable } from '../db/database.js';
import { attempt } from '../errors.js';
import { asBulkWork } from '../models/remote/bulk-work.js';
import type { Embedder } from '../models/types.js';
import { type KnownCategory, listCategories } from './categories/known.js';
import { CurrentModel } from './examples/current-model.js';
import { type Correction, noteOnTicket, type SentReply, setReply, type TicketFields } from './examples/store.js';
import {
  type Batches,
  type LearnCounts,
  type LearnOptions,
  type LearnSummary,
  learnFile,
  storeBatches,
} from './learn/learn.js';
import type { ClassifierParts } from './parts.js';
import { type Classification, type ClassifyRequest, classify } from './predict/classify.js';

export type { Classification, ClassifierParts, ClassifyRequest };

export interface Classifier {
  classify(request: ClassifyRequest): Promise<Classification>;
  /** Takes in an export of past tickets. Loading a file again adds nothing. */
  learn(path: string, options?: LearnOptions): Promise<LearnSummary>;
  /** The same for past tickets that are fetched a batch at a time. */
  learnBatches(batches: Batches): Promise<LearnCounts>;
  /** Stores what a person decided, within the caller's transaction. It counts for the next ticket in every process. */
  correct(tx: Queryable, correction: Correction): Promise<void>;
  /** Stores the reply that a ticket got, within the caller's transaction. Null takes it back. */
  recordReply(tx: Queryable, ticket: TicketFields, sent: SentReply | null): Promise<void>;
  categories(): Promise<KnownCategory[]>;
  close(): Promise<void>;
}

export function createClassifier(parts: ClassifierParts): Classifier {
  const { db, models, settings } = parts;
  const byEmbedder = new Map<string | null, CurrentModel>();

  function snapshot(embedder: Embedder | null, options?: { fresh: boolean }) {
    const id = embedder?.id ?? null;
    const model = byEmbedder.get(id) ?? new CurrentModel(parts, id);
    byEmbedder.set(id, model);
    return model.snapshot(embedder, options);
  }

  async function refitted<Summary>(summary: Summary): Promise<Summary> {
    await snapshot(await models.embedder(), { fresh: true });
    return summary;
  }

  return {
    async classify(request) {
      const onKeywords = async () => classify(parts, await snapshot(null), { ...request, embedding: null });
      const embedder = request.embedding && (await models.embedder());
      if (!embedder) return onKeywords();
      // A remote embedder can fail between the ticket and the examples. If the database failed, it fails again below.
      const latest = await attempt(snapshot(embedder));
      if (latest.ok) return classify(parts, latest.value, request);
      const result = await onKeywords();
      return {
        ...result,
        degraded: [`The category was ranked on keywords alone: ${latest.error}`, ...result.degraded],
      };
    },
    learn: (path, options) => asBulkWork(() => learnFile(parts, path, options).then(refitted)),
    learnBatches: (batches) => asBulkWork(() => storeBatches(parts, batches).then(refitted)),
    async correct(tx, { category, priority, ...ticket }) {
      if (category || priority) await noteOnTicket(tx, ticket, { category, priority, corrected: true });
    },
    recordReply: setReply,
    categories: () => listCategories(db, settings),
    async close() {
      await Promise.all([...byEmbedder.values()].map((model) => model.close()));
    },
  };
}
