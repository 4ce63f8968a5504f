import { count, isNotNull, sql } from 'drizzle-orm';
import { z } from 'zod';
import { type Queryable, queryRows } from '../../db/database.js';
import { predictions } from '../../db/schema/tickets.js';
import { type Draft, draftSchema } from '../../result.js';
import { ENOUGH_DRAFTS } from '../calibration/recalibration.js';
import { arrivedIn, type Period } from './period.js';

const BANDS = 10;
const THRESHOLDS = [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

export const confidenceSchema = z.object({
  minConfidence: z.number().describe('The present setting'),
  requests: z.int(),
  bands: z
    .array(z.object({ from: z.number(), to: z.number(), judged: z.int(), stated: z.number(), actual: z.number() }))
    .describe('For the drafts that were judged: their mean confidence, and the share that proved usable'),
  thresholds: z
    .array(
      z.object({
        minConfidence: z.number(),
        drafted: z.int(),
        unwritten: z.int().describe('Of those, the requests that got no draft, of which nothing is known'),
        usable: z.int().describe('Sent as they were, or edited'),
        unusable: z.int().describe('Rewritten or rejected'),
      }),
    )
    .describe('What each setting would have given'),
  calibration: z.object({
    needed: z.int().describe('How many judged drafts of a mode it takes to calibrate its confidence'),
    judged: z.array(z.object({ mode: draftSchema.shape.mode, count: z.int() })).describe('In any period'),
  }),
});
export type ConfidenceReport = z.infer<typeof confidenceSchema>;

/** Whether the stated confidence came true, and what another `minConfidence` would have given. */
export async function readConfidence(db: Queryable, period: Period, minConfidence: number): Promise<ConfidenceReport> {
  // A `real` is rounded to what was stated, or 0.7 would count as just below 0.7.
  const claims = sql`(select round(stated::numeric, 3) as stated, mode, usable
    from predictions p join tickets t on t.id = p.ticket_id where ${arrivedIn(period)}) claims`;
  const [all] = await queryRows<{ requests: number }>(db, sql`select count(*)::int as requests from ${claims}`);
  const bands = await queryRows<{ band: number; judged: number; stated: number; actual: number }>(
    db,
    sql`select least(floor(stated * ${BANDS}), ${BANDS - 1})::int as band, count(*)::int as judged,
          avg(stated)::float as stated, avg(usable::int)::float as actual
        from ${claims} where usable is not null group by 1 order by 1`,
  );
  // A request that was sure enough and still got no draft was held back for another reason, such as a rule.
  const thresholds = await queryRows<ConfidenceReport['thresholds'][number]>(
    db,
    sql`select bar::float as "minConfidence", count(stated)::int as drafted,
          (count(stated) filter (where mode is null))::int as unwritten,
          (count(*) filter (where usable))::int as usable, (count(*) filter (where not usable))::int as unusable
        from unnest(${sql.param([...new Set([...THRESHOLDS, minConfidence])])}::numeric[]) bar
        left join ${claims} on stated >= bar and (mode is not null or stated < ${minConfidence})
        group by bar order by bar`,
  );
  const judged = await db
    .select({ mode: sql<Draft['mode']>`${predictions.mode}`, count: count() })
    .from(predictions)
    .where(isNotNull(predictions.usable))
    .groupBy(predictions.mode)
    .orderBy(predictions.mode);
  return {
    minConfidence,
    requests: all?.requests ?? 0,
    bands: bands.map(({ band, ...held }) => ({ from: band / BANDS, to: (band + 1) / BANDS, ...held })),
    thresholds,
    calibration: { needed: ENOUGH_DRAFTS, judged },
  };
}
