import { sql } from 'drizzle-orm';
import { embedMissing } from '../db/embed-missing.js';
import { chunks, chunkVectors } from '../db/schema/knowledge.js';
import { passageOf } from './chunk-text.js';

export function embedMissingChunks(parts: Parameters<typeof embedMissing>[0]): Promise<number> {
  return embedMissing(parts, {
    label: 'articles',
    table: chunks,
    vectors: chunkVectors,
    where: sql`true`,
    columns: sql`header, blocks`,
    role: 'passage',
    textOf: passageOf,
  });
}
