import { and, desc, eq, isNull } from 'drizzle-orm';
import type { Queryable } from '../../db/database.js';
import { documents } from '../../db/schema/knowledge.js';
import { SAVED_REPLY } from '../../knowledge/article.js';
import { listSavedReplies } from '../../knowledge/replies/stored.js';

const SAMPLES = 2;

/** A few saved replies that this ticket may draw on. They are the same for every ticket, so a provider caches them. */
export async function voiceSamples(db: Queryable, allowed: ReadonlySet<number> | null): Promise<string[]> {
  const rows = await db
    .select({ id: documents.id })
    .from(documents)
    .where(and(eq(documents.type, SAVED_REPLY), isNull(documents.removedAt), eq(documents.internal, false)))
    .orderBy(desc(documents.id));
  const ids = rows.map(({ id }) => id).filter((id) => allowed?.has(id) ?? true);
  return ids.length > 0 ? (await listSavedReplies(db, ids.slice(0, SAMPLES))).map(({ text }) => text) : [];
}
