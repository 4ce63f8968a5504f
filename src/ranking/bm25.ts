import { type SQL, sql } from 'drizzle-orm';
import type { PgTable } from 'drizzle-orm/pg-core';
import { type Queryable, queryRows } from '../db/database.js';
import { holdsStem, stemFrequency } from '../db/terms.js';

/** The rows that hold a stem, as columns: an object for each would take ten times the memory. */
export interface Postings<Id> {
  ids: ArrayLike<Id>;
  /** How often each row holds the stem. */
  frequencies: ArrayLike<number>;
  /** Of each row, in words. */
  lengths: ArrayLike<number>;
}

export interface Collection {
  size: number;
  meanLength: number;
}

/** A table with `id`, `terms` and `length`, or some of its rows. */
interface Rows {
  table: PgTable;
  where?: SQL;
  /** A number to read of each row too, such as the id of what it is a part of. */
  parent?: SQL;
}

const K1 = 1.2;
const B = 0.75;
// A stem in more rows than this says little and is slow to read, so it is left out like a stop word.
const MAX_POSTINGS = 20_000;

export const inverseFrequency = (size: number, holders: number) =>
  Math.log(1 + (size - holders + 0.5) / (holders + 0.5));

/** Okapi BM25 of every row that holds any of the terms. Postgres's `ts_rank` has no IDF. */
export function bm25<Id>(
  terms: { postings: Postings<Id>; weight: number }[],
  { size, meanLength }: Collection,
): Map<Id, number> {
  const scores = new Map<Id, number>();
  for (const { postings, weight } of terms) {
    const { ids, frequencies, lengths } = postings;
    const worth = weight * inverseFrequency(size, ids.length) * (K1 + 1);
    for (let at = 0; at < ids.length; at++) {
      const id = ids[at] as Id;
      const frequency = frequencies[at] ?? 0;
      const damping = K1 * (1 - B + (B * (lengths[at] ?? 0)) / meanLength);
      scores.set(id, (scores.get(id) ?? 0) + (worth * frequency) / (frequency + damping));
    }
  }
  return scores;
}

/** BM25 of a table's rows, read afresh. */
export async function scoreRows<Id>(db: Queryable, rows: Rows & Collection, stems: string[]): Promise<Map<Id, number>> {
  const found = await readPostings<Id>(db, rows, stems);
  return bm25(
    [...found.values()].flatMap((postings) => (postings ? { postings, weight: 1 } : [])),
    rows,
  );
}

/** Each stem's postings, read through the GIN index. Null for a stem that is too common. */
export async function readPostings<Id>(db: Queryable, { table, where = sql`true`, parent }: Rows, stems: string[]) {
  type Columns = [ids: Id[], frequencies: number[], lengths: number[], parents: number[]];
  const rows = await queryRows<{ stem: string; columns: Columns | null }>(
    db,
    sql`select stem, (
          select json_build_array(array_agg(id), array_agg(${stemFrequency(sql`terms`, sql`stem`)}), array_agg(length),
                                  ${parent ? sql`array_agg(${parent})` : sql`'[]'::json`})
          from (select * from (select * from ${table} where ${holdsStem(sql`terms`, sql`stem`)} and ${where} offset 0) held
                limit ${MAX_POSTINGS + 1}) postings
          having count(*) > 0) as columns
        from unnest(${sql.param([...new Set(stems)])}::text[]) stem`,
  );
  return new Map(
    rows.map(({ stem, columns }) => {
      const [ids, frequencies, lengths, parents] = columns ?? [[], [], [], []];
      return [stem, ids.length > MAX_POSTINGS ? null : { ids, frequencies, lengths, parents }];
    }),
  );
}
