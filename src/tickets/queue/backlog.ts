import { sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../../db/database.js';
import { deliveries, tickets } from '../../db/schema/tickets.js';

export interface Backlog {
  queue: 'triage' | 'delivery';
  waiting: number;
  oldestSeconds: number;
  failed: number;
}

/** What is unfinished, over all processes. */
export function readBacklog(db: Queryable): Promise<Backlog[]> {
  return queryRows<Backlog>(
    db,
    sql`select queue,
          count(*) filter (where status = 'queued')::int as waiting,
          coalesce(extract(epoch from now() - min(since) filter (where status = 'queued')), 0)::float as "oldestSeconds",
          count(*) filter (where status = 'failed')::int as failed
        from (values ('triage'), ('delivery')) queues (queue)
        left join (
          select 'triage' as queue, status, created_at as since from ${tickets} where status <> 'done'
          union all
          select 'delivery', status, queued_at from ${deliveries} where status in ('queued', 'failed')
        ) unfinished using (queue)
        group by queue`,
  );
}
