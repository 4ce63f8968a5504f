import { createHash } from 'node:crypto';
import { getTableName, type SQL, sql } from 'drizzle-orm';
import type { PgColumn, PgTable } from 'drizzle-orm/pg-core';
import pg from 'pg';
import { encodeVector } from './columns.js';
import { type Queryable, queryRows } from './database.js';

/** A table of unit vectors, a row for each thing and model. */
export type VectorTable = PgTable & { id: PgColumn; model: PgColumn; embedding: PgColumn };

export interface Neighbour<Id> {
  id: Id;
  cosine: number;
}

interface Search {
  model: string;
  queries: readonly Float32Array[];
  limit: number;
  where?: SQL;
}

type Method = 'index' | 'exact';

// HNSW takes `vector` up to 2,000 dimensions and `halfvec` up to 4,000. Larger ones are scanned.
const MAX_INDEXED_DIMENSIONS = 4000;
// At pgvector's default of 64, no search finds 95% of the true neighbours among 100,000 vectors.
const BUILD_EFFORT = 128;
const typeFor = (dimensions: number) => (dimensions > 2000 ? 'halfvec' : 'vector');
const sized = (value: SQL, dimensions: number) => sql`(${value}::${sql.raw(`${typeFor(dimensions)}(${dimensions})`)})`;
// Written into the statement, as the planner must see it to choose the model's partial index.
const isModel = (model: string) => sql`model = ${sql.raw(pg.escapeLiteral(model))}`;

export const vectorParameter = (values: Float32Array): SQL => sql`${encodeVector(values)}::vector`;

/** Creates the model's HNSW index if it is missing. That is much faster after a bulk load than before it. */
export async function indexVectors(db: Queryable, table: VectorTable, model: string): Promise<void> {
  const name = `${getTableName(table)}_${createHash('sha256').update(model).digest('hex').slice(0, 12)}`;
  const [first] = await queryRows<{ dimensions: number }>(
    db,
    sql`select vector_dims(embedding) as dimensions from ${table}
        where to_regclass(${name}) is null and ${isModel(model)} limit 1`,
  );
  if (!first || first.dimensions > MAX_INDEXED_DIMENSIONS) return;
  await db.transaction(async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext(${name}))`);
    await tx.execute(sql`
      select set_config(name, greatest(setting::int, 131072)::text, true) from pg_settings
      where name = 'maintenance_work_mem';
      create index if not exists ${sql.identifier(name)} on ${table}
      using hnsw (${sized(sql`embedding`, first.dimensions)} ${sql.raw(typeFor(first.dimensions))}_ip_ops)
      with (ef_construction = ${sql.raw(String(BUILD_EFFORT))})
      where ${isModel(model)};
      analyze ${table}`);
  });
}

/** For each query, the nearest rows that `model` embedded, best first. */
export async function nearest<Id>(db: Queryable, table: VectorTable, search: Search): Promise<Neighbour<Id>[][]> {
  if (search.queries.length === 0) return [];
  const found = await scan<Id>(db, table, search, 'index');
  // Even an iterative scan gives up after some thousands of rows, which a narrow filter can all reject.
  const isStarved = search.where && found.some((neighbours) => neighbours.length < search.limit);
  return isStarved ? scan(db, table, search, 'exact') : found;
}

/**
 * At a fixed effort the index finds ever fewer of the true neighbours as the table grows, so the effort follows its size.
 * Returns how many rows to take from the index: past pgvector's largest `ef_search`, only taking more makes it look further.
 */
async function setEffort(tx: Queryable, table: VectorTable, method: Method): Promise<number> {
  const [effort] = await queryRows<{ depth: number }>(
    tx,
    sql`select (reltuples / 100)::int as depth,
          set_config('hnsw.ef_search', least(1000, greatest(100, reltuples / 50))::int::text, true),
          set_config('hnsw.max_scan_tuples', greatest(20000, reltuples / 5)::int::text, true),
          set_config('hnsw.scan_mem_multiplier', '32', true),
          set_config('hnsw.iterative_scan', 'relaxed_order', true),
          set_config('enable_indexscan', ${method === 'index' ? 'on' : 'off'}, true)
        from pg_class where oid = ${getTableName(table)}::text::regclass`,
  );
  return effort?.depth ?? 0;
}

async function scan<Id>(db: Queryable, table: VectorTable, search: Search, method: Method): Promise<Neighbour<Id>[][]> {
  const rows = await db.transaction(async (tx) => {
    const depth = Math.max(search.limit, await setEffort(tx, table, method));
    const selects = search.queries.map((query, index) => {
      const distance = sql`${sized(sql`embedding`, query.length)} <#> ${sized(vectorParameter(query), query.length)}`;
      // The index's order is only rough, and "+ 0" keeps the planner from trusting it.
      return sql`(select ${index}::int as query, id, distance from (
                    select id, ${distance} as distance from ${table}
                    where ${isModel(search.model)} and ${search.where ?? sql`true`}
                    order by distance limit ${depth}
                  ) as taken order by distance + 0 limit ${search.limit})`;
    });
    return queryRows<{ query: number; id: Id; distance: number }>(tx, sql.join(selects, sql` union all `));
  });
  return search.queries.map((_, index) =>
    rows
      .filter((row) => row.query === index)
      .map((row) => ({ id: row.id, cosine: -row.distance }))
      .sort((a, b) => b.cosine - a.cosine),
  );
}
