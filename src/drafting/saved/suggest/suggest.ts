import { createHash } from 'node:crypto';
import { setImmediate as pause } from 'node:timers/promises';
import type { Queryable } from '../../../db/database.js';
import type { ReplyFields } from '../../../knowledge/replies/stored.js';
import { excerptOf } from '../../../messages/request-text.js';
import { inverseFrequency } from '../../../ranking/bm25.js';
import { contentStems } from '../../../ranking/stems.js';
import { Vocabulary } from './details.js';
import { byTypicality, groupAlike, weigh } from './groups.js';
import { type PastReply, readPastReplies } from './past-replies.js';
import { commonRequests, commonText } from './template.js';

export interface Suggestion extends Required<ReplyFields> {
  /** Made of its text, so that approving an id approves the words that were read. */
  id: string;
  /** How many past tickets got this answer. */
  tickets: number;
  /** The ids of a few of them. */
  examples: string[];
}

export interface Suggestions {
  /** How many past replies were read. */
  replies: number;
  suggestions: Suggestion[];
}

// With fewer, what two replies share may well be one customer's.
const MIN_CUSTOMERS = 3;
// Fewer words that carry meaning are a pleasantry, or one short question back.
const MIN_STEMS = 6;
const EXAMPLES_NAMED = 5;

/** Numbers and addresses differ between uses of one answer, so they do not count. Links do. */
const stemsOf = (text: string) => contentStems(text.replace(/\S*@\S*/g, '')).filter((stem) => !/\d/.test(stem));

/** Finds the answers that the team has written again and again, most used first. It asks no model, and stores nothing. */
export async function findSuggestions(db: Queryable): Promise<Suggestions> {
  const vocabulary = new Vocabulary();
  const frequencies = { replies: new Map<string, number>(), requests: new Map<string, number>() };
  const read: (PastReply & { stems: string[] })[] = [];
  for await (const reply of readPastReplies(db)) {
    const stems = stemsOf(reply.body);
    vocabulary.add(reply);
    countOnce(frequencies.replies, stems);
    countOnce(frequencies.requests, contentStems(`${reply.subject}\n${reply.request}`));
    read.push({ ...reply, stems });
  }
  // In a short history one answer may be most of it, and its words would count for nothing.
  const size = Math.max(1000, 2 * read.length);
  const rarityIn = (counts: Map<string, number>) => (stem: string) => inverseFrequency(size, counts.get(stem) ?? 0);

  const groups = await groupAlike(
    read.flatMap((it) =>
      it.stems.length < MIN_STEMS ? [] : { ...it, weights: weigh(it.stems, rarityIn(frequencies.replies)) },
    ),
    (stem) => (frequencies.replies.get(stem) ?? 0) >= MIN_CUSTOMERS,
  );
  const suggestions: Suggestion[] = [];
  for (const group of groups.sort((a, b) => b.length - a.length)) {
    // One reply of each customer, or someone who wrote often would make their own details look common.
    const members = byTypicality([...new Map(group.map((reply) => [reply.customer, reply])).values()]);
    if (members.length < MIN_CUSTOMERS) continue;
    await pause();
    const text = commonText(members, vocabulary);
    if (stemsOf(text.replace(/\[[a-z ]+\]/g, '')).length < MIN_STEMS) continue;
    const requests = commonRequests(members, vocabulary, rarityIn(frequencies.requests));
    suggestions.push({
      id: createHash('sha256').update(text).digest('hex').slice(0, 8),
      title: excerptOf(requests[0] ?? text, 80),
      text,
      useWhen: requests.slice(1).join('\n'),
      tickets: group.length,
      examples: members.slice(0, EXAMPLES_NAMED).map(({ ref }) => ref),
    });
  }
  return { replies: read.length, suggestions };
}

function countOnce(counts: Map<string, number>, stems: string[]): void {
  for (const stem of new Set(stems)) counts.set(stem, (counts.get(stem) ?? 0) + 1);
}
