/** Finds the past tickets that are like a request and that a person has answered. */
import { sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../../db/database.js';
import { examples, exampleVectors } from '../../db/schema/examples.js';
import { searchWords, stemsOf } from '../../db/terms.js';
import { nearest } from '../../db/vectors.js';
import { scoreRows } from '../../ranking/bm25.js';
import { bestKeys } from '../../ranking/fusion.js';
import { overlap } from '../../ranking/stems.js';
import { topicStems } from '../query/request.js';
import type { HistorySummary } from './summary.js';

export interface AnsweredTicket {
  reply: string;
  /** How much its reply counts: by how alike the two requests are, and by how much of the reply was a person's. */
  weight: number;
}

export interface AskedNow {
  text: string;
  /** `typicalCosine` is the request's with any chunk, which is what sharing a product and no more comes to. */
  embedding: { model: string; vector: Float32Array; typicalCosine: number } | null;
  /** A ticket that is triaged again must not learn from its own reply. */
  ticketId?: string;
}

const NEIGHBOURS = 40;
// Likeness is raised to this power, so that one ticket that asks the same outweighs many on the same subject.
const SHARPNESS = 4;
const KEYWORDS = 16;
// In characters. An answer is given near the start of a reply.
const READ = { request: 2000, reply: 3000 };

export async function findAnswered(db: Queryable, history: HistorySummary, asked: AskedNow): Promise<AnsweredTicket[]> {
  const cosines = asked.embedding ? await byVector(db, history, asked.embedding) : null;
  const ids = cosines ? [...cosines.keys()] : await byKeywords(db, history, asked.text);
  const rows = await queryRows<{ id: number; request: string; reply: string; replyWeight: number }>(
    db,
    sql`select id, left(subject || ' ' || text, ${READ.request}) as request, left(reply, ${READ.reply}) as reply,
               reply_weight as "replyWeight"
        from examples where id = any(${sql.param(ids)}::int[]) and reply is not null
          and ticket_id is distinct from coalesce(${asked.ticketId ?? null}::uuid, gen_random_uuid())`,
  );
  const typical = asked.embedding?.typicalCosine ?? 0;
  const askedStems = new Set(topicStems(asked.text));
  return rows.map(({ id, request, reply, replyWeight }) => {
    const likeness = cosines
      ? ((cosines.get(id) ?? 0) - typical) / Math.max(0.1, 1 - typical)
      : Math.sqrt(overlap(askedStems, new Set(topicStems(request))));
    return { reply, weight: replyWeight * Math.max(0, likeness) ** SHARPNESS };
  });
}

async function byVector(db: Queryable, history: HistorySummary, { model, vector }: NonNullable<AskedNow['embedding']>) {
  // A filter slows the index's scan, and is not needed where most tickets have a reply.
  const where =
    history.answered < history.size / 2 ? sql`id in (select id from examples where reply is not null)` : undefined;
  const [found = []] = await nearest<number>(db, exampleVectors, {
    model,
    queries: [vector],
    limit: NEIGHBOURS,
    where,
  });
  return new Map(found.map(({ id, cosine }) => [id, cosine]));
}

async function byKeywords(db: Queryable, history: HistorySummary, text: string): Promise<number[]> {
  const words = [...new Set(searchWords(text))].filter((word) => topicStems(word).length > 0).slice(0, KEYWORDS);
  const stems = await stemsOf(db, words, history.searchConfigs);
  const rows = { ...history, table: examples, where: sql`reply is not null` };
  return bestKeys(await scoreRows<number>(db, rows, [...stems.values()].flat()), NEIGHBOURS);
}
