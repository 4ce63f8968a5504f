/** Every table of texts that are searched by their vectors. */
import { basename } from 'node:path';
import { sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../db/database.js';
import { embedMissing } from '../db/embed-missing.js';
import { examples, exampleVectors } from '../db/schema/examples.js';
import { chunkVectors } from '../db/schema/knowledge.js';
import { tickets, ticketVectors } from '../db/schema/tickets.js';
import { embedMissingChunks } from '../knowledge/missing-vectors.js';
import { requestText } from '../messages/request-text.js';

/** How many chunks and past tickets have a vector by the local model `from`, and none by `to`. */
export async function countBehind(db: Queryable, { from, to }: { from: string; to: string }): Promise<number> {
  // A local model's id is its name and a hash, which is known only once the model is downloaded.
  const by = (name: string) => sql`starts_with(model, ${`${basename(name)}@`})`;
  const behind = [chunkVectors, exampleVectors].map(
    (table) => sql`(select id from ${table} where ${by(from)} except select id from ${table} where ${by(to)})`,
  );
  const [row] = await queryRows<{ count: number }>(
    db,
    sql`select count(*)::int from (${sql.join(behind, sql` union all `)}) behind`,
  );
  return row?.count ?? 0;
}

export async function embedAllMissing(parts: Parameters<typeof embedMissing>[0]): Promise<void> {
  const asRequest = { columns: sql`subject, text`, role: 'query', textOf: requestText } as const;
  await embedMissingChunks(parts);
  await embedMissing(parts, {
    ...asRequest,
    label: 'past tickets',
    table: examples,
    vectors: exampleVectors,
    where: sql`true`,
  });
  const wasEmbedded = sql`id in (select id from ${ticketVectors})`;
  await embedMissing(parts, {
    ...asRequest,
    label: 'tickets',
    table: tickets,
    vectors: ticketVectors,
    where: wasEmbedded,
  });
}
