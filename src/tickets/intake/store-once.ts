import { and, eq, sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../../db/database.js';
import { tickets } from '../../db/schema/tickets.js';
import { searchConfigFor, searchWords } from '../../db/terms.js';
import { requestText } from '../../messages/request-text.js';
import type { Accepted } from './inbound.js';
import type { ParsedInbound } from './read-inbound.js';
import { haveTombstones } from './tombstones.js';

type NewTicket = ParsedInbound['row'];
type Identity = Pick<NewTicket, 'account' | 'externalId' | 'contentHash'>;

const identityOf = ({ account, externalId, contentHash }: Identity) => `${account}\n${contentHash}\n${externalId}`;

/** The stored ticket of which this is a repeat. */
export async function findRepeat(db: Queryable, { account, externalId, contentHash }: Identity) {
  const [repeat] = await db
    .select({ id: tickets.id, thread: tickets.thread, receivedAt: tickets.receivedAt })
    .from(tickets)
    .where(and(eq(tickets.account, account), eq(tickets.externalId, externalId), eq(tickets.contentHash, contentHash)));
  return repeat;
}

/** Inserts the rows that are new. Gives, for each row, the id that it is stored under. */
export async function insertOnce(tx: Queryable, rows: readonly NewTicket[]): Promise<string[]> {
  if (rows.length === 0) return [];
  const firsts = new Map(rows.toReversed().map((row) => [identityOf(row), row]));
  const distinct = rows.filter((row) => firsts.get(identityOf(row)) === row);
  // Two parameters however many rows there are: building one for each value was a fifth of a webhook's cost.
  let offset = 1;
  const given = distinct.map(({ raw, ...fields }) => {
    offset += raw.length;
    const words = searchWords(requestText(fields));
    return { ...fields, words: words.join(' '), length: words.length, start: offset - raw.length, size: raw.length };
  });
  const searchConfig = searchConfigFor(null);
  const stored = await queryRows<Identity & { id: string }>(
    tx,
    sql`insert into ${tickets} (
          id, thread, reference_ids, account, external_id, content_hash, channel, ref, origin, collections, format,
          truncated, kind, subject, sender, text, length, received_at, status, error, search_config, terms, raw)
        select
          id, thread, "referenceIds", account, "externalId", "contentHash", channel, ref, origin, collections, format,
          truncated, kind, subject, sender, text, length, "receivedAt", status, error, ${searchConfig},
          to_tsvector(${searchConfig}::regconfig, words),
          substr(${Buffer.concat(distinct.map(({ raw }) => raw))}::bytea, start, size)
        from json_to_recordset(${JSON.stringify(given)}) given (
          id uuid, thread uuid, "referenceIds" text[], account text, "externalId" text, "contentHash" text,
          channel text, ref text, origin jsonb, collections text[], format text, truncated boolean, kind text,
          subject text, sender text, text text, length int, "receivedAt" timestamptz, status text, error text,
          words text, start int, size int)
        on conflict (account, external_id, content_hash) do update set origin = excluded.origin
        returning id, account, external_id as "externalId", content_hash as "contentHash"`,
  );
  const ids = new Map(stored.map((ticket) => [identityOf(ticket), ticket.id]));
  return rows.map((row) => ids.get(identityOf(row)) ?? row.id);
}

/** Stores the rows that are neither repeats nor forgotten, and says what became of each. */
export async function storeOnce(tx: Queryable, rows: readonly NewTicket[]): Promise<Accepted[]> {
  const tombstoned = await haveTombstones(tx, rows);
  const kept = rows.filter((_, at) => !tombstoned[at]);
  const ids = await insertOnce(tx, kept);
  return rows.map((row) => {
    const id = ids[kept.indexOf(row)];
    return id ? { outcome: id === row.id ? row.status : 'repeat', id } : { outcome: 'forgotten', id: null };
  });
}
