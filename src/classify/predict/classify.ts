import type { Priority } from '../../config/classification.js';
import { describeError } from '../../errors.js';
import { type RequestFields, requestText } from '../../messages/request-text.js';
import type { TokenUsage } from '../../models/types.js';
import { categoryKey } from '../categories/known.js';
import type { Snapshot } from '../examples/current-model.js';
import type { ClassifierParts } from '../parts.js';
import { understandWords } from '../understand/understander.js';
import type { Understanding } from '../understand/understanding.js';
import { spokenName, wordsOf } from '../words.js';
import { type ClassifierQuery, rankCategories } from './category.js';
import { isCloseCall, settleCloseCall } from './close-call.js';
import { type Sentiment, sentimentOf } from './judgements.js';
import { judgePriority } from './priority.js';
import { applyRules } from './rules.js';
import { findSolved, type SolvedTicket } from './solved.js';

export interface ClassifyRequest extends RequestFields {
  from: string | null;
  /** The vector of `requestText`, in the role of a query. Null when there is no embedder. */
  embedding: Float32Array | null;
  /** Unless it is given, the request is read by its words. */
  understanding?: Understanding;
  ticketId?: string;
  /** How many categories to list; five unless given. */
  depth?: number;
}

export interface Classification {
  /** Null when unsure. */
  category: string | null;
  /** Best first. `similar` holds the ids of the past tickets behind each. */
  categories: { name: string; confidence: number; similar: string[] }[];
  priority: Priority;
  sentiment: Sentiment;
  team: string | null;
  /** A rule demands a person. */
  needsPerson: boolean;
  reasons: string[];
  /** A few words typical of the best category. */
  terms: string[];
  /** The most similar past tickets that have a reply, best first. For the agent to read, never for a draft. */
  solved: SolvedTicket[];
  tokens: TokenUsage;
  degraded: string[];
}

const SIMILAR_SHOWN = 3;
const TERMS = 5;

export async function classify(
  parts: ClassifierParts,
  snapshot: Snapshot,
  request: ClassifyRequest,
): Promise<Classification> {
  const { embedding, ticketId, depth = 5, understanding = understandWords(request) } = request;
  const text = requestText(request);
  const neighbours = snapshot.index.around({ text, embedding });
  const subject = snapshot.space.pointOf({ text, embedding, ticketId, neighbours });

  const ruling = applyRules(parts.settings.rules, request);
  const { ranked, precedents, reason, ...cost } = await chooseCategory(parts, snapshot, subject, ruling.category);
  const similar = new Map<string, string[]>();
  for (const { label, ref } of precedents.filter((it) => it.ticketId !== ticketId)) {
    similar.set(label, [...(similar.get(label) ?? []), ref]);
  }
  const categories = ranked.slice(0, depth).map(({ label, confidence }) => ({
    name: snapshot.categories.get(label)?.name ?? ruling.category ?? label,
    confidence,
    similar: similar.get(label)?.slice(0, SIMILAR_SHOWN) ?? [],
  }));
  const [best] = categories;
  const category = best && best.confidence >= parts.settings.classification.precision ? best.name : null;
  const distinctive = snapshot.fit.distinctiveWords.get(ranked[0]?.label ?? '') ?? [];

  const priority = ruling.priority ? null : await judgePriority(snapshot, subject, understanding);
  const sentiment = sentimentOf(understanding);
  return {
    category,
    categories,
    priority: ruling.priority ?? priority?.value ?? 'normal',
    sentiment: sentiment.value,
    team: ruling.team ?? snapshot.categories.get(categoryKey(category ?? ''))?.team ?? null,
    needsPerson: ruling.needsHuman ?? false,
    reasons: [...ruling.reasons, reason, priority?.reason, sentiment.reason].flatMap((it) => it ?? []),
    terms: [...new Set([...wordsOf(spokenName(best?.name ?? '')), ...distinctive])].slice(0, TERMS),
    solved: await findSolved(parts.db, subject),
    ...cost,
  };
}

/** A rule decides, or else a correction of a ticket like this one; only what is then still close goes to the chat model. */
async function chooseCategory(parts: ClassifierParts, snapshot: Snapshot, subject: ClassifierQuery, ruled?: string) {
  const { ranked, precedents, correction } = await rankCategories(parts, snapshot, subject);
  const local = { ranked, precedents, reason: null, tokens: { input: 0, output: 0 }, degraded: [] };
  if (ruled) return { ...local, ranked: [{ label: categoryKey(ruled), confidence: 1 }] };
  if (correction) return { ...local, reason: 'A person chose this category for a ticket like it' };
  try {
    const chat = isCloseCall(ranked) ? await parts.models.chat() : null;
    if (!chat) return local;
    const { chosen, ...settled } = await settleCloseCall(chat, snapshot, { text: subject.text, ranked, precedents });
    const reason = chosen
      ? 'The chat model settled a close call between categories'
      : 'The chat model found no category to fit';
    return { ...local, ...settled, reason };
  } catch (error) {
    return { ...local, degraded: [`The category was ranked without the chat model: ${describeError(error)}`] };
  }
}
