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
import type { Text } from '../model/fit.js';
import type { Point } from '../model/ridge.js';
import { NEIGHBOURS } from '../model/score-labels.js';
import { fold } from '../words.js';

export type Field = 'category' | 'priority' | 'reply';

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

export interface Found extends Example {
  keywordScore: number;
}

export interface Archive {
  /** How many examples have each field. */
  counts: Record<Field, number>;
  /** Gives a search for the examples that have a field and are near this request, by meaning or by BM25. */
  around(request: Text): (field: Field) => Promise<Found[]>;
}

interface Census extends Record<Field, number> {
  size: number;
  meanLength: number;
  searchConfigs: string[] | null;
}

const EXAMPLES_KEPT = 15_000;
const EXCERPT_CHARACTERS = 300;
// The rarest words carry BM25, and the common ones are most of its cost.
const MAX_WORDS = 24;
const POSTINGS = { besideMeaning: 600, alone: 6000 };

/** The examples as they stand. It remembers rows, so open it again when any has changed. */
export async function openArchive(db: Queryable, model: string | null, space: Space): Promise<Archive> {
  const [census] = (await queryRows(
    db,
    sql`select count(*)::int as size, count(category)::int as category, count(priority)::int as priority,
          count(reply)::int as reply, avg(length)::float as "meanLength",
          array_agg(distinct search_config) as "searchConfigs" from examples`,
  )) as [Census];
  const read = batchCache((ids: number[]) => readRows(db, ids, model, space), EXAMPLES_KEPT);

  async function byKeywords({ text, embedding }: Text, where: SQL): Promise<Map<number, number>> {
    const words = rarestWords(text, space, embedding ? POSTINGS.besideMeaning : POSTINGS.alone);
    if (words.length === 0) return new Map();
    const stems = await stemsOf(db, words, census.searchConfigs ?? []);
    return scoreRows(db, { ...census, table: examples, where }, [...stems.values()].flat());
  }

  async function byMeaning({ embedding }: Text, where?: SQL): Promise<number[]> {
    if (!model || !embedding) return [];
    const among = where && sql`id in (select id from examples where ${where})`;
    const search = { model, queries: [embedding], limit: NEIGHBOURS.byMeaning, where: among };
    return (await nearest<number>(db, exampleVectors, search)).flat().map(({ id }) => id);
  }

  async function search(request: Text, field: Field | 'any'): Promise<Found[]> {
    const where = field === 'any' ? undefined : sql`${examples[field]} is not null`;
    const scores = await byKeywords(request, where ?? sql`true`);
    const best = bestKeys(scores, request.embedding ? NEIGHBOURS.byKeywords : NEIGHBOURS.byKeywordsAlone);
    const found = await read([...(await byMeaning(request, where)), ...best]);
    return [...found.values()]
      .sort((a, b) => a.id - b.id)
      .map((example) => ({ ...example, keywordScore: best.includes(example.id) ? (scores.get(example.id) ?? 0) : 0 }));
  }

  return {
    counts: census,
    around(request) {
      let unfiltered: Promise<Found[]> | undefined;
      return async (field) => {
        if (census[field] < census.size) return census[field] > 0 ? search(request, field) : [];
        unfiltered ??= census.size > 0 ? search(request, 'any') : Promise.resolve([]);
        return unfiltered;
      };
    },
  };
}

/** Words that the fit has not seen are always kept: a correction that was made since may hold them. */
function rarestWords(text: string, space: Space, postings: number): string[] {
  const words = [...new Set(searchWords(text))].map((word) => ({ word, holders: space.holdersOf(fold(word)) }));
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
