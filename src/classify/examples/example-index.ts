import { type SQL, sql } from 'drizzle-orm';
import type { Priority } from '../../config/classification.js';
import { batchCache } from '../../db/batch-cache.js';
import { decodeVector } from '../../db/columns.js';
import { type Queryable, queryRows } from '../../db/database.js';
import { examples, exampleVectors } from '../../db/schema/examples.js';
import { searchWords, stemsOf } from '../../db/terms.js';
import { nearest } from '../../db/vectors.js';
import { excerptOf, type RequestFields, requestText } from '../../messages/request-text.js';
import { scoreRows } from '../../ranking/bm25.js';
import { bestKeys } from '../../ranking/fusion.js';
import { categoryKey } from '../categories/known.js';
import type { Space } from '../model/centring.js';
import type { EmbeddedText } from '../model/fit.js';
import type { Point } from '../model/ridge.js';
import { NEIGHBOURS } from '../model/score-labels.js';
import { fold } from '../words.js';

export type ExampleField = 'category' | 'priority' | 'reply';

export interface Example extends Point {
  id: number;
  ref: string;
  ticketId: string | null;
  excerpt: string;
  /** As `categoryKey` gives it. */
  category: string | null;
  priority: Priority | null;
  corrected: boolean;
  revision: number;
}

export interface NearExample extends Example {
  keywordScore: number;
}

export interface ExampleIndex {
  /** How many examples have each field. */
  counts: Record<ExampleField, number>;
  /** Gives a search for the examples that have a field and are near this request, by meaning or by BM25. */
  around(request: EmbeddedText): (field: ExampleField) => Promise<NearExample[]>;
}

interface ExampleStats extends Record<ExampleField, number> {
  size: number;
  meanLength: number;
  searchConfigs: string[] | null;
}

const EXAMPLES_KEPT = 15_000;
const EXCERPT_CHARACTERS = 300;
// The rarest words carry BM25, and the common ones are most of its cost.
const MAX_WORDS = 24;
const POSTINGS = { besideVectors: 600, alone: 6000 };

/** The examples as they stand. It remembers rows, so open it again when any has changed. */
export async function openExampleIndex(db: Queryable, model: string | null, space: Space): Promise<ExampleIndex> {
  const [stats] = (await queryRows(
    db,
    sql`select count(*)::int as size, count(category)::int as category, count(priority)::int as priority,
          count(reply)::int as reply, avg(length)::float as "meanLength",
          array_agg(distinct search_config) as "searchConfigs" from examples`,
  )) as [ExampleStats];
  const read = batchCache((ids: number[]) => readRows(db, ids, model, space), EXAMPLES_KEPT);

  async function byKeywords({ text, embedding }: EmbeddedText, where: SQL): Promise<Map<number, number>> {
    const words = rarestWords(text, space, embedding ? POSTINGS.besideVectors : POSTINGS.alone);
    if (words.length === 0) return new Map();
    const stems = await stemsOf(db, words, stats.searchConfigs ?? []);
    return scoreRows(db, { ...stats, table: examples, where }, [...stems.values()].flat());
  }

  async function byVector({ embedding }: EmbeddedText, where?: SQL): Promise<number[]> {
    if (!model || !embedding) return [];
    const among = where && sql`id in (select id from examples where ${where})`;
    const search = { model, queries: [embedding], limit: NEIGHBOURS.byVector, where: among };
    return (await nearest<number>(db, exampleVectors, search)).flat().map(({ id }) => id);
  }

  async function search(request: EmbeddedText, field: ExampleField | 'any'): Promise<NearExample[]> {
    const where = field === 'any' ? undefined : sql`${examples[field]} is not null`;
    const scores = await byKeywords(request, where ?? sql`true`);
    const best = bestKeys(scores, request.embedding ? NEIGHBOURS.byKeywords : NEIGHBOURS.byKeywordsAlone);
    const found = await read([...(await byVector(request, where)), ...best]);
    return [...found.values()]
      .sort((a, b) => a.id - b.id)
      .map((example) => ({ ...example, keywordScore: best.includes(example.id) ? (scores.get(example.id) ?? 0) : 0 }));
  }

  return {
    counts: stats,
    around(request) {
      let unfiltered: Promise<NearExample[]> | undefined;
      return async (field) => {
        if (stats[field] < stats.size) return stats[field] > 0 ? search(request, field) : [];
        unfiltered ??= stats.size > 0 ? search(request, 'any') : Promise.resolve([]);
        return unfiltered;
      };
    },
  };
}

/** Words that the fit has not seen are always kept: a correction that was made since may hold them. */
function rarestWords(text: string, space: Space, postings: number): string[] {
  const words = [...new Set(searchWords(text))].map((word) => ({ word, holders: space.documentFrequency(fold(word)) }));
  const known = words.filter(({ holders }) => holders > 0).sort((a, b) => a.holders - b.holders);
  let spent = 0;
  const affordable = known.slice(0, MAX_WORDS).filter(({ holders }) => {
    spent += holders;
    return spent <= postings;
  });
  return [...affordable, ...words.filter(({ holders }) => holders === 0).slice(0, MAX_WORDS)].map(({ word }) => word);
}

async function readRows(db: Queryable, ids: number[], model: string | null, space: Space) {
  type Row = Omit<Example, keyof Point | 'excerpt'> & RequestFields & { vector: Buffer | null };
  const rows = await queryRows<Row>(
    db,
    sql`select id, ref, ticket_id as "ticketId", subject, left(text, 8000) as text, category, priority, corrected,
          revision::float,
          (select vector_send(embedding) from example_vectors v where v.id = examples.id and model = ${model}) as vector
        from examples where id = any(${sql.param(ids)}::int[])`,
  );
  return new Map(
    rows.map(({ subject, text, category, vector, ...row }): [number, Example] => {
      const whole = requestText({ subject, text });
      const { terms, embedding } = space.pointOf({ text: whole, embedding: vector && decodeVector(vector) });
      const excerpt = excerptOf(whole, EXCERPT_CHARACTERS);
      return [row.id, { ...row, terms, embedding, excerpt, category: category && categoryKey(category) }];
    }),
  );
}
