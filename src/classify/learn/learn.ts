import { sql } from 'drizzle-orm';
import { exampleVectors } from '../../db/schema/examples.js';
import { indexVectors } from '../../db/vectors.js';
import { FirstreplyError } from '../../errors.js';
import { detectLanguage } from '../../files/language.js';
import { requestText } from '../../messages/request-text.js';
import { categoryKey } from '../categories/known.js';
import { compareWithStored, fillInDates, keyOf, type PastTicket, storePastTickets } from '../examples/store.js';
import type { ClassifierParts } from '../parts.js';
import type { Columns } from './history/columns.js';
import { readHistory } from './history/read.js';

export interface LearnOptions {
  /** Which column holds a field, where its name is not a usual one. */
  columns?: Columns;
  /** The category of every ticket in the file. */
  category?: string;
}

export type Missing = 'categories' | 'replies' | 'links' | 'dates';

export interface LearnSummary {
  /** The file's path, or the mailbox's name. */
  file: string;
  /** The column that each field was taken from. */
  columns: Columns;
  added: number;
  updated: number;
  /** Already learnt, or repeated within the file. */
  unchanged: number;
  /** Left out, since `forget` removed them. */
  forgotten: number;
  /** Rows without any text. */
  empty: number;
  /** How many distinct categories the file has. */
  categories: number;
  /** How many of its tickets have each. */
  withCategory: number;
  withPriority: number;
  withReply: number;
  /** Replies that hold a link. */
  withLink: number;
  withDate: number;
  /** What none of its tickets has. The rest is used. */
  missing: Missing[];
  /** A line for each row or message that could not be read. */
  problems: string[];
}

const LINK = /https?:\/\/\S|<\/\S+>|\]\(\//i;
const BATCH = 200;
// Beyond this many, with hardly two tickets in each, the column is free text.
const PLAUSIBLE_CATEGORIES = 200;

export async function learnFile(
  parts: ClassifierParts,
  path: string,
  options: LearnOptions = {},
): Promise<LearnSummary> {
  const { columns: told, category } = options;
  const { tickets: rows, columns, problems, warnings } = await readHistory(path, told);
  for (const warning of warnings) parts.log.warn(warning);
  const tickets = rows.filter(requestText).map((row) => ({ ...row, category: category?.trim() || row.category }));
  const held = contentsOf(tickets);
  if (tickets.length === 0) throw new FirstreplyError(`${path} has no tickets`, problems[0] ?? 'Check the file.');
  if (held.categories > Math.max(PLAUSIBLE_CATEGORIES, held.withCategory * 0.7)) {
    throw new FirstreplyError(
      `${path} gives nearly every ticket a category of its own`,
      'Name the column that holds the categories with --category-column.',
    );
  }
  if (held.withCategory + held.withPriority + held.withReply === 0) {
    parts.log.warn(`${path} has no categories, priorities or replies. Name their columns, as with --category-column.`);
  }
  return {
    file: path,
    columns,
    ...(await storeTickets(parts, tickets)),
    empty: rows.length - tickets.length,
    ...held,
    problems,
  };
}

type Taught = Pick<PastTicket, 'category' | 'priority' | 'reply' | 'receivedAt'>;

/** What a history has to teach with. */
export function contentsOf(tickets: readonly Taught[]) {
  const having = (field: keyof Taught) => tickets.filter((ticket) => ticket[field]).length;
  const held = {
    categories: new Set(tickets.flatMap(({ category }) => (category ? categoryKey(category) : []))).size,
    withCategory: having('category'),
    withPriority: having('priority'),
    withReply: having('reply'),
    withLink: tickets.filter(({ reply }) => LINK.test(reply ?? '')).length,
    withDate: having('receivedAt'),
  };
  const counts = { categories: held.withCategory, replies: held.withReply, links: held.withLink, dates: held.withDate };
  return { ...held, missing: (Object.keys(counts) as Missing[]).filter((what) => counts[what] === 0) };
}

export type LearnCounts = Pick<LearnSummary, 'added' | 'updated' | 'unchanged' | 'forgotten'>;

/** Of two equal requests the later wins. */
export async function storeTickets(parts: ClassifierParts, tickets: readonly PastTicket[]): Promise<LearnCounts> {
  const distinct = distinctOf(tickets);
  const progress = parts.log.progress('Learning');
  function* batches() {
    for (let at = 0; at < distinct.length; at += BATCH) {
      progress.update(at, distinct.length);
      yield distinct.slice(at, at + BATCH);
    }
  }
  const counts = await storeBatches(parts, batches()).finally(() => progress.finish());
  return { ...counts, unchanged: counts.unchanged + tickets.length - distinct.length };
}

export type Batches = AsyncIterable<readonly PastTicket[]> | Iterable<readonly PastTicket[]>;

/** Each batch is stored before the next is asked for, so a load that is stopped keeps what it had done. */
export async function storeBatches({ db, models }: ClassifierParts, batches: Batches): Promise<LearnCounts> {
  const counts = { added: 0, updated: 0, unchanged: 0, forgotten: 0 };
  const embedder = await models.embedder();
  for await (const batch of batches) {
    const distinct = distinctOf(batch);
    await fillInDates(db, distinct);
    const { added, updated, forgotten } = await compareWithStored(db, distinct);
    const changed = [...added, ...updated];
    const texts = changed.map(requestText);
    const vectors = embedder && { model: embedder.id, embeddings: await embedder.embed(texts, 'query') };
    const languages = await Promise.all(texts.map(detectLanguage));
    const rows = changed.map((ticket, place) => ({ ...ticket, language: languages[place] ?? null }));
    await storePastTickets(db, rows, vectors);
    counts.added += added.length;
    counts.updated += updated.length;
    counts.forgotten += forgotten.length;
    counts.unchanged += batch.length - changed.length - forgotten.length;
  }
  if (embedder) await indexVectors(db, exampleVectors, embedder.id);
  if (counts.added > 0) await db.execute(sql`analyze examples`);
  return counts;
}

const distinctOf = (tickets: readonly PastTicket[]) => [...new Map(tickets.map((it) => [keyOf(it), it])).values()];
