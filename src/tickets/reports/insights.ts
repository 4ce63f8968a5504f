import { type SQL, sql } from 'drizzle-orm';
import { z } from 'zod';
import { type Queryable, queryRows } from '../../db/database.js';
import { verdict } from '../feedback/verdict.js';
import { arrivedIn, daysOf, type Period } from './period.js';

// Timing a draft means parsing its stored result, which is too slow to do for all.
const TIMED_DRAFTS = 1000;
const TIME_BOUNDS_SECONDS = [1, 3, 10, 60, 600];

const outcomes = { drafted: z.int(), needsHuman: z.int() };

export const insightsSchema = z.object({
  days: z.array(z.object({ date: z.iso.date(), ...outcomes, ignored: z.int(), failed: z.int() })),
  categories: z.array(z.object({ name: z.string().nullable(), ...outcomes })).describe('Largest first'),
  drafts: z
    .object({ accepted: z.int(), edited: z.int(), rejected: z.int() })
    .describe('By feedback, or else by how far the reply that was sent differs from the draft'),
  corrections: z
    .array(
      z.object({
        field: z.enum(['category', 'priority']),
        from: z.string().nullable(),
        to: z.string(),
        count: z.int(),
      }),
    )
    .describe('Most frequent first'),
  secondsToDraft: z
    .object({
      median: z.number().nullable(),
      p90: z.number().nullable(),
      histogram: z.array(z.object({ below: z.number().nullable(), count: z.int() })),
    })
    .describe(`From arrival to the stored draft, for the newest ${TIMED_DRAFTS} drafts`),
  tokens: z
    .object({ input: z.int(), output: z.int(), calls: z.int() })
    .describe('What the chat model cost, for tickets and all else'),
});
export type Insights = z.infer<typeof insightsSchema>;

const countWhere = (condition: SQL, name: string) =>
  sql`(count(*) filter (where ${condition}))::int as ${sql.identifier(name)}`;
const outcomeCounts = sql`${countWhere(sql`action = 'reply'`, 'drafted')}, ${countWhere(sql`action = 'needs_human'`, 'needsHuman')}`;

export async function readInsights(db: Queryable, period: Period): Promise<Insights> {
  const inPeriod = arrivedIn(period);
  const [days, categories, drafts, corrections, secondsToDraft, tokens] = await Promise.all([
    countByDay(db, period),
    queryRows<Insights['categories'][number]>(
      db,
      sql`select category as name, ${outcomeCounts} from tickets t
          where ${inPeriod} and action <> 'ignore' group by category order by count(*) desc, category`,
    ),
    countVerdicts(db, inPeriod),
    countCorrections(db, inPeriod),
    timeDrafts(db, inPeriod),
    countTokens(db, period),
  ]);
  return { days, categories, drafts, corrections, secondsToDraft, tokens };
}

async function countByDay(db: Queryable, period: Period): Promise<Insights['days']> {
  const days = daysOf(period);
  const starts = sql.param(days.map(({ start }) => start.toISOString()));
  const rows = await queryRows<Omit<Insights['days'][number], 'date'> & { day: number }>(
    db,
    sql`select width_bucket(created_at, ${starts}::timestamptz[]) as day, ${outcomeCounts},
          ${countWhere(sql`action = 'ignore'`, 'ignored')}, ${countWhere(sql`status = 'failed'`, 'failed')}
        from tickets t where ${arrivedIn(period)} group by 1`,
  );
  return days.map(({ date }, at) => {
    const { drafted = 0, needsHuman = 0, ignored = 0, failed = 0 } = rows.find(({ day }) => day === at + 1) ?? {};
    return { date, drafted, needsHuman, ignored, failed };
  });
}

async function countVerdicts(db: Queryable, inPeriod: SQL): Promise<Insights['drafts']> {
  const rows = await queryRows<{ verdict: string | null; count: number }>(
    db,
    sql`select ${verdict} as verdict, count(*)::int from tickets t left join feedback f on f.ticket_id = t.id
        where ${inPeriod} and t.handled_at is not null group by 1`,
  );
  const countOf = (name: string) => rows.find((row) => row.verdict === name)?.count ?? 0;
  return { accepted: countOf('accepted'), edited: countOf('edited'), rejected: countOf('rejected') };
}

/** Against the first result, since a later one has learnt from the correction. */
function countCorrections(db: Queryable, inPeriod: SQL): Promise<Insights['corrections']> {
  return queryRows(
    db,
    sql`select field, was as "from", said as "to", count(*)::int
        from feedback f join tickets t on t.id = f.ticket_id join results r on (r.ticket_id, r.version) = (t.id, 1),
          lateral (values ('category', triage->>'category', f.category), ('priority', triage->>'priority', f.priority))
            as change (field, was, said)
        where ${inPeriod} and coalesce(f.category, f.priority) is not null and said is not null and said is distinct from was
        group by 1, 2, 3 order by 4 desc, 1, 2, 3`,
  );
}

async function countTokens(db: Queryable, period: Period): Promise<Insights['tokens']> {
  const [sums = { input: 0, output: 0, calls: 0 }] = await queryRows<Insights['tokens']>(
    db,
    sql`select coalesce(sum(input), 0)::float as input, coalesce(sum(output), 0)::float as output,
          coalesce(sum(calls), 0)::int as calls
        from token_usage where quarter_hour >= ${daysOf(period)[0]?.start.toISOString()}`,
  );
  return sums;
}

async function timeDrafts(db: Queryable, inPeriod: SQL): Promise<Insights['secondsToDraft']> {
  // A ticket that is triaged on the spot is stored with its result, so only the agent's own clock shows its wait.
  const rows = await queryRows<{ seconds: number }>(
    db,
    sql`select greatest(extract(epoch from r.created_at - newest.created_at),
          (select sum(value::float) / 1000 from json_each_text(triage->'provenance'->'timings')), 0)::float as seconds
        from (select id, created_at from tickets t where ${inPeriod} and action = 'reply'
              order by created_at desc limit ${TIMED_DRAFTS}) newest
        join results r on (r.ticket_id, r.version) = (newest.id, 1) order by 1`,
  );
  const quantile = (share: number) => rows[Math.ceil(rows.length * share) - 1]?.seconds ?? null;
  const histogram = [...TIME_BOUNDS_SECONDS, null].map((below, at) => {
    const from = TIME_BOUNDS_SECONDS[at - 1] ?? 0;
    return { below, count: rows.filter(({ seconds }) => seconds >= from && seconds < (below ?? Infinity)).length };
  });
  return { median: quantile(0.5), p90: quantile(0.9), histogram };
}
