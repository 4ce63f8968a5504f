import { sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../../db/database.js';
import type { Collection } from '../../ranking/bm25.js';
import { clamp } from '../../ranking/linear.js';
import { overlap } from '../../ranking/stems.js';
import { topicStems } from '../query/request.js';

/** The past tickets as a whole. */
export interface HistorySummary extends Collection {
  /** How many have a reply. */
  answered: number;
  searchConfigs: string[];
  /** From 0 to 1: whether the replies belong to their requests. In an export whose rows have slipped they do not. */
  trust: number;
}

const SAMPLE = 400;
// A history is trusted until it shows otherwise, as if this many replies had been seen to fit.
const BENEFIT_OF_DOUBT = 8;
// The margin of fitting replies over unfitting ones that chance can give, and the margin that earns full trust.
const MARGIN = { chance: 0.15, full: 0.35 };
// The summary of a large history hardly moves with one more ticket, so it is kept for this long.
const KEPT = { fromSize: 200, milliseconds: 60_000 };

/** Returns a function that gives the summary, or null while no past ticket has a reply. */
export function historySummaries(db: Queryable): () => Promise<HistorySummary | null> {
  let kept: { summary: HistorySummary; until: number } | undefined;
  return async () => {
    if (kept && Date.now() < kept.until) return kept.summary;
    const [counts] = await queryRows<Omit<HistorySummary, 'trust'>>(
      db,
      sql`select count(*)::int as size, count(reply)::int as answered, avg(length)::float as "meanLength",
                 array_agg(distinct search_config) as "searchConfigs" from examples`,
    );
    if (!counts?.answered) return null;
    const summary = { ...counts, trust: await trustInReplies(db) };
    if (counts.answered >= KEPT.fromSize) kept = { summary, until: Date.now() + KEPT.milliseconds };
    return summary;
  };
}

/** A real reply has more words in common with its own request than with the next one's. A misplaced reply does not. */
async function trustInReplies(db: Queryable): Promise<number> {
  const rows = await queryRows<{ request: string; reply: string }>(
    db,
    sql`select left(subject || ' ' || text, 600) as request, left(reply, 600) as reply
        from examples where reply is not null order by key limit ${SAMPLE}`,
  );
  const requests = rows.map(({ request }) => new Set(topicStems(request)));
  const verdicts = rows.map(({ reply }, at) => {
    const stems = new Set(topicStems(reply));
    const [own, other] = [at, (at + 1) % rows.length].map((it) => overlap(stems, requests[it] ?? new Set()));
    return Math.sign((own ?? 0) - (other ?? 0));
  });
  const lead = verdicts.reduce((sum, verdict) => sum + verdict, BENEFIT_OF_DOUBT);
  const margin = lead / (verdicts.filter(Boolean).length + BENEFIT_OF_DOUBT);
  return clamp((margin - MARGIN.chance) / (MARGIN.full - MARGIN.chance), 0, 1);
}
