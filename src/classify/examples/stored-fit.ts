import { deserialize, serialize } from 'node:v8';
import { and, desc, eq, lte, notInArray, sql } from 'drizzle-orm';
import type { Queryable } from '../../db/database.js';
import { examples, fits } from '../../db/schema/examples.js';
import type { Description } from '../categories/descriptions.js';
import type { Centre } from '../model/centring.js';
import type { Fitted } from '../model/fit.js';

export interface StoredFit extends Fitted {
  /** The newest revision of the examples that it covers, how many those were, and the last one's id. */
  revision: number;
  size: number;
  lastId: number;
  centre: Centre;
  descriptions: Description[];
  /** By label. */
  distinctiveWords: Map<string, string[]>;
}

/** Part of the key that a fit is stored under. Raise it when `StoredFit` changes, so that older fits are made again. */
export const FIT_FORMAT = 2;

const PART_BYTES = 4 * 1024 * 1024;
// One for the embedder and one for keywords alone, twice over for processes whose configs differ.
const FITS_KEPT = 4;

export async function saveFit(db: Queryable, key: string, fit: StoredFit): Promise<void> {
  const bytes = serialize(fit);
  await db.transaction(async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('firstreply fits'))`);
    // Someone was forgotten while it was being fitted, and it holds their words.
    if ((await tx.$count(examples, lte(examples.id, fit.lastId))) < fit.size) return;
    await tx.delete(fits).where(eq(fits.key, key));
    for (let part = 0; part * PART_BYTES < bytes.length; part++) {
      const piece = bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES);
      await tx.insert(fits).values({ key, part, revision: fit.revision, bytes: piece });
    }
    const newest = tx.select({ key: fits.key }).from(fits).where(eq(fits.part, 0)).orderBy(desc(fits.createdAt));
    await tx.delete(fits).where(notInArray(fits.key, newest.limit(FITS_KEPT)));
  });
}

export async function loadFit(db: Queryable, key: string): Promise<StoredFit | null> {
  const parts = await db.select({ bytes: fits.bytes }).from(fits).where(eq(fits.key, key)).orderBy(fits.part);
  try {
    return deserialize(Buffer.concat(parts.map(({ bytes }) => bytes)));
  } catch {
    // There is none, or a newer Node wrote it.
    return null;
  }
}

/** Changes whenever the fit is stored again. Null when there is none. */
export const fitStamp = (key: string) =>
  sql`(select ${fits.createdAt}::text from ${fits} where ${and(eq(fits.key, key), eq(fits.part, 0))})`;
