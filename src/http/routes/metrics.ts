import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Result } from '../../result.js';
import { readBacklog } from '../../tickets/queue/backlog.js';
import type { ApiParts } from '../parts.js';
import { type Route, route } from '../route.js';

export function metricsRoutes(parts: ApiParts): Route[] {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  parts.tickets.onResult(countOutcomes(registry));
  const readGauges = sharedGauges(registry, parts);
  return [
    route(
      { name: 'metrics', method: 'get', path: '/metrics', summary: 'Metrics for Prometheus' },
      async ({ response }) => {
        await readGauges();
        response.set('content-type', registry.contentType).end(await registry.metrics());
      },
    ),
  ];
}

const metric = (registry: Registry, name: string, help: string, ...labelNames: string[]) => ({
  name: `firstreply_${name}`,
  help,
  labelNames,
  registers: [registry],
});

/** What this process has done since it started. */
function countOutcomes(registry: Registry): (result: Result) => void {
  const outcomes = new Counter(metric(registry, 'tickets_total', 'Tickets triaged, by outcome', 'outcome'));
  const degraded = new Counter(metric(registry, 'degraded_total', 'Tickets triaged without one of the models'));
  const tokens = new Counter(metric(registry, 'tokens_total', "The chat model's tokens", 'direction'));
  const stages = new Histogram({
    ...metric(registry, 'stage_seconds', 'Time in each step of the agent', 'stage'),
    buckets: [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60],
  });
  // A series that starts at zero lets Prometheus see its first rise.
  for (const outcome of ['reply', 'needs_human', 'ignore', 'failed']) outcomes.inc({ outcome }, 0);
  for (const direction of ['input', 'output']) tokens.inc({ direction }, 0);

  return ({ action, provenance }) => {
    outcomes.inc({ outcome: action ?? 'failed' });
    if (!provenance) return;
    if (provenance.degraded.length > 0) degraded.inc();
    for (const [direction, count] of Object.entries(provenance.tokens)) tokens.inc({ direction }, count);
    for (const [stage, ms] of Object.entries(provenance.timings)) stages.observe({ stage }, ms / 1000);
  };
}

/** These come from the database at each scrape, so they are the same in every process. */
function sharedGauges(registry: Registry, { database, mailboxes }: ApiParts): () => Promise<void> {
  const gauge = (name: string, help: string, ...labels: string[]) => new Gauge(metric(registry, name, help, ...labels));
  const databaseUp = gauge('database_up', '1 when the database answers');
  const depth = gauge('queue_depth', 'Waiting or in hand', 'queue');
  const age = gauge('queue_oldest_seconds', 'How long the oldest has waited', 'queue');
  const failures = gauge('queue_failed', 'Set aside until someone retries them', 'queue');
  const mailboxUp = gauge('mailbox_up', '1 unless its last pass failed', 'mailbox');
  const polled = gauge('mailbox_polled_timestamp_seconds', 'When a pass last went through', 'mailbox');

  return async () => {
    const read = await Promise.all([readBacklog(database.db), mailboxes.health()]).catch(() => null);
    databaseUp.set(read ? 1 : 0);
    for (const { queue, waiting, oldestSeconds, failed } of read?.[0] ?? []) {
      depth.set({ queue }, waiting);
      age.set({ queue }, oldestSeconds);
      failures.set({ queue }, failed);
    }
    for (const { name: mailbox, error, polledAt } of read?.[1] ?? []) {
      mailboxUp.set({ mailbox }, error === null ? 1 : 0);
      if (polledAt) polled.set({ mailbox }, polledAt.getTime() / 1000);
    }
  };
}
