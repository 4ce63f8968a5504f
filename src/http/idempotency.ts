import { createHash } from 'node:crypto';
import { eq } from 'drizzle-orm';
import type { Request } from 'express';
import { idempotencyKeys } from '../db/schema/tickets.js';
import type { Result } from '../result.js';
import type { ApiParts } from './parts.js';
import { Problem } from './problem.js';

export const IDEMPOTENCY_HEADER = {
  'Idempotency-Key': 'A request that repeats this key gets the same ticket as it now stands, and starts no work',
};

const hashOf = (...pieces: (string | Buffer)[]) =>
  pieces.reduce((hash, piece) => hash.update(piece), createHash('sha256')).digest('hex');

/** Runs a request once for its `Idempotency-Key`. The key lasts as long as its ticket, and holds none of its text. */
export function idempotent({ database: { db }, tickets }: Pick<ApiParts, 'database' | 'tickets'>) {
  // A caller that timed out sends its retry while the first request is still running.
  const running = new Map<string, Promise<unknown>>();

  async function runOnce(key: string, requestHash: string, run: () => Promise<Result>): Promise<Result> {
    const [earlier] = await db.select().from(idempotencyKeys).where(eq(idempotencyKeys.key, key));
    if (earlier && earlier.requestHash !== requestHash) {
      throw new Problem(422, 'This Idempotency-Key came with another request before. Give each request its own.');
    }
    const result = (earlier && (await tickets.get(earlier.ticketId))) ?? (await run());
    if (!earlier)
      await db.insert(idempotencyKeys).values({ key, requestHash, ticketId: result.id }).onConflictDoNothing();
    return result;
  }

  return async ({ request, bytes }: { request: Request; bytes: Buffer }, run: () => Promise<Result>) => {
    const given = request.get('idempotency-key');
    if (!given) return run();
    const key = hashOf(request.path, given);
    const attempt = () => runOnce(key, hashOf(bytes), run);
    const turn = running.get(key)?.then(attempt, attempt) ?? attempt();
    running.set(key, turn);
    return turn.finally(() => running.get(key) === turn && running.delete(key));
  };
}
