import { sql } from 'drizzle-orm';
import { z } from 'zod';
import { cluster } from '../../classify/discover/cluster.js';
import { centreOf, measuredFrom } from '../../classify/model/centring.js';
import { decodeVector } from '../../db/columns.js';
import { type Queryable, queryRows } from '../../db/database.js';
import { embedMissing } from '../../db/embed-missing.js';
import { tickets, ticketVectors } from '../../db/schema/tickets.js';
import type { Log } from '../../log.js';
import { excerptOf, requestText } from '../../messages/request-text.js';
import type { Models } from '../../models/types.js';

export const gapsSchema = z.object({
  unanswered: z.int().describe('How many requests were grouped: the newest that no article answered'),
  gaps: z.array(
    z.object({
      title: z.string().describe('Its most typical request'),
      words: z.array(z.string()),
      size: z.int(),
      examples: z.array(z.object({ id: z.string(), subject: z.string(), text: z.string() })),
      replies: z.array(z.object({ id: z.string(), text: z.string() })).describe('What people answered, by ticket'),
    }),
  ),
});
export type Gaps = z.infer<typeof gapsSchema>;

interface Unanswered {
  id: string;
  subject: string;
  text: string;
  reply: string | null;
  vector: Buffer | null;
}

// Grouping this many holds up the process for about a third of a second.
const MAX_REQUESTS = 1000;
const SHOWN = 3;
const EXAMPLE_CHARACTERS = 400;

/** The articles to write next: requests that none answered, grouped by topic, biggest group first. */
export async function findGaps(
  parts: { database: { db: Queryable }; models: Models; settings: { minConfidence: number }; log: Log },
  { limit = 20 }: { limit?: number } = {},
): Promise<Gaps> {
  const { database, models, settings, log } = parts;
  const { db } = database;
  // A thread counts once. A ticket that a rule gave to a person, although an article answers it, is no gap.
  const newest = sql`id in (select id from (
      select distinct on (thread) t.id, received_at
      from (select id, thread, received_at, result_version, kind from tickets
            where action = 'needs_human' order by created_at desc limit ${2 * MAX_REQUESTS}) t
      join results r on (r.ticket_id, r.version) = (t.id, t.result_version)
      where kind = 'request' and (triage->>'confidence')::float < ${settings.minConfidence}
      order by thread, received_at) firsts
    order by received_at desc limit ${MAX_REQUESTS})`;

  const embedder = await models.embedder();
  if (embedder) {
    const source = { label: 'tickets', table: tickets, vectors: ticketVectors, where: newest };
    await embedMissing(
      { db, embedder, log },
      { ...source, columns: sql`subject, text`, role: 'query', textOf: requestText },
    );
  }
  const rows = await queryRows<Unanswered>(
    db,
    sql`select id, subject, left(text, 8000) as text, (select reply from examples where ticket_id = tickets.id),
          (select vector_send(embedding) from ticket_vectors v
           where v.id = tickets.id and model = ${embedder?.id ?? null}) as vector
        from tickets where ${newest} order by received_at desc, id`,
  );

  const items = rows.map((row) => ({ row, text: requestText(row), embedding: row.vector && decodeVector(row.vector) }));
  const gaps = cluster(items.map(measuredFrom(await centreOf(embedder))), 'topic')
    .slice(0, limit)
    .map(({ words, members }) => {
      const requests = members.map(({ row }) => row);
      return {
        title: excerptOf(requests[0]?.subject || (requests[0]?.text ?? '')),
        words,
        size: requests.length,
        examples: requests
          .slice(0, SHOWN)
          .map(({ id, subject, text }) => ({ id, subject, text: excerptOf(text, EXAMPLE_CHARACTERS) })),
        replies: requests.flatMap(({ id, reply }) => (reply ? { id, text: reply } : [])).slice(0, SHOWN),
      };
    });
  return { unanswered: rows.length, gaps };
}
