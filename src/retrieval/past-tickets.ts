import { type SQL, sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../db/database.js';
import { type EmbeddedTable, embedMissing } from '../db/embed-missing.js';
import { examples, exampleVectors } from '../db/schema/examples.js';
import { tickets, ticketVectors } from '../db/schema/tickets.js';
import { searchWords, stemsOf } from '../db/terms.js';
import { nearest } from '../db/vectors.js';
import type { Log } from '../log.js';
import { requestText } from '../messages/request-text.js';
import type { Embedder, Models } from '../models/types.js';
import { scoreRows } from '../ranking/bm25.js';
import { bestKeys, reciprocalRankFusion } from '../ranking/fusion.js';
import type { SearchOptions } from './retriever.js';

export interface PastTicket {
  /** A stored ticket's id, or the id that a learnt one had in its file. */
  id: string;
  subject: string;
  from: string | null;
  text: string;
  category: string | null;
}

interface TicketTable extends EmbeddedTable<{ subject: string; text: string }> {
  /** Selects a `PastTicket`'s `id` and `category`. */
  details: SQL;
}

type Found = { archive: TicketTable; id: unknown; score: number };

const POOL_SIZE = 50;
const asRequest = { columns: sql`subject, text`, role: 'query', textOf: requestText } as const;
const triageOf = (field: string) =>
  sql`(select triage->>${field} from results where ticket_id = tickets.id and version = result_version)`;

const TICKET_TABLES: TicketTable[] = [
  {
    ...asRequest,
    label: 'tickets',
    table: tickets,
    vectors: ticketVectors,
    where: sql`${triageOf('kind')} = 'request'`,
    details: sql`id, coalesce((select category from examples where ticket_id = tickets.id), ${triageOf('category')}) as category`,
  },
  {
    ...asRequest,
    label: 'learnt tickets',
    table: examples,
    vectors: exampleVectors,
    where: sql`ticket_id is null`,
    details: sql`ref as id, category`,
  },
];

/** Past requests, received or learnt, by BM25 and by vectors with their ranks fused. */
export async function searchTickets(
  { db, models, log }: { db: Queryable; models: Models; log: Log },
  query: string,
  { k = 5, mode = 'hybrid' }: Pick<SearchOptions, 'k' | 'mode'> = {},
): Promise<{ tickets: PastTicket[] }> {
  const embedder = mode === 'keywords' ? null : await models.embedder();
  const limit = Math.max(k, POOL_SIZE);
  const byWords: Found[] = [];
  const byVectors: Found[] = [];
  for (const archive of TICKET_TABLES) {
    if (mode !== 'vectors' || !embedder) byWords.push(...(await matchWords(db, archive, query, limit)));
    if (embedder) byVectors.push(...(await matchVectors({ db, embedder, log }, archive, query, limit)));
  }

  const keyOf = ({ archive, id }: Found) => `${archive.label} ${id}`;
  const found = new Map([...byWords, ...byVectors].map((it) => [keyOf(it), it]));
  const rankings = [byWords, byVectors].map((list) => list.sort((a, b) => b.score - a.score).map(keyOf));
  const best = reciprocalRankFusion(rankings)
    .slice(0, k)
    .flatMap((key) => found.get(key) ?? []);
  const rows = best.map(({ archive: { table, details }, id }) =>
    queryRows<PastTicket>(
      db,
      sql`select ${details}, subject, sender as "from", text from ${table} where ${table}.id = ${id}`,
    ),
  );
  return { tickets: (await Promise.all(rows)).flat() };
}

async function matchWords(db: Queryable, archive: TicketTable, query: string, limit: number): Promise<Found[]> {
  const { table, where } = archive;
  const [all] = await queryRows<{ size: number; meanLength: number; searchConfigs: string[] | null }>(
    db,
    sql`select count(*)::int as size, avg(length)::float as "meanLength", array_agg(distinct search_config) as "searchConfigs" from ${table}`,
  );
  if (!all?.searchConfigs) return [];
  const stems = await stemsOf(db, searchWords(query), all.searchConfigs);
  const scores = await scoreRows(db, { ...all, table, where }, [...stems.values()].flat());
  return bestKeys(scores, limit).map((id) => ({ archive, id, score: scores.get(id) ?? 0 }));
}

async function matchVectors(
  parts: { db: Queryable; embedder: Embedder; log: Log },
  archive: TicketTable,
  query: string,
  limit: number,
): Promise<Found[]> {
  const { db, embedder } = parts;
  await embedMissing(parts, archive);
  const queries = await embedder.embed([query], 'query');
  const where = sql`id in (select id from ${archive.table} where ${archive.where})`;
  const [found = []] = await nearest(db, archive.vectors, { model: embedder.id, queries, limit, where });
  return found.map(({ id, cosine }) => ({ archive, id, score: cosine }));
}
