import { setMaxListeners } from 'node:events';
import type { App } from '../app.js';
import { createApi } from '../http/api.js';
import type { ServiceRole } from '../http/parts.js';
import { keepSourcesFresh } from '../knowledge/sources/schedule.js';
import type { Log } from '../log.js';
import type { Result } from '../result.js';
import { requireWebhookKey } from '../tickets/delivery/webhook-signatures.js';
import { enforceRetention } from '../tickets/erasure/retention.js';
import { listen } from './listen.js';
import { startTracing } from './tracing.js';
import { warmUp } from './warm-up.js';

const DEFAULT_PORT = 8080;

export interface ServiceOptions {
  host: string;
  /** A process without the `http` role listens only when it is given one, for its health checks and metrics. */
  port?: number;
  roles: readonly ServiceRole[];
  apiKey: string;
  signal: AbortSignal;
  onListening?(url: string): void;
}

/** Plays the given roles until the signal is aborted, or one of them fails for good. */
export async function runService(app: App, options: ServiceOptions): Promise<void> {
  const { settings, log, tickets } = app;
  const { host, roles, apiKey } = options;
  if (settings.events) requireWebhookKey(settings.env);
  const api = createApi({ ...app, receivers: app.helpdesks.receivers, apiKey, roles });
  await warmUp(app, roles);
  const stopTracing = await startTracing(settings.env, log);
  tickets.onResult((result) => logOutcome(log, result));

  const port = options.port ?? (roles.includes('http') ? DEFAULT_PORT : undefined);
  const server = port === undefined ? null : await listen(api, { host, port });
  log.info(server ? `Listening on ${server.url}` : 'Started', { roles: roles.join(',') });
  if (server) options.onListening?.(server.url);

  const failure = new AbortController();
  const signal = AbortSignal.any([options.signal, failure.signal]);
  setMaxListeners(0, signal);
  const duties = [
    untilAborted(signal).then(() => server?.close()),
    ...(roles.includes('worker') ? [tickets.work(signal), enforceRetention(app, signal)] : []),
    ...(roles.includes('poller') ? [app.mailboxes.watch(tickets, signal), keepSourcesFresh(app, signal)] : []),
  ];
  await Promise.all(duties.map((duty) => duty.catch((error) => failure.abort(error))));
  await stopTracing();
  failure.signal.throwIfAborted();
}

function untilAborted(signal: AbortSignal): Promise<void> {
  // A poller with no mailbox has nothing else that would keep the process alive.
  const alive = setInterval(() => {}, 3_600_000);
  return new Promise<void>((resolve) => {
    if (signal.aborted) resolve();
    signal.addEventListener('abort', () => resolve());
  }).finally(() => clearInterval(alive));
}

function logOutcome(log: Log, result: Result): void {
  const fields = { ticket: result.id, channel: result.source.channel };
  if (result.status === 'failed') log.warn('Set a ticket aside. "firstreply tickets --failed" says why.', fields);
  if (result.status !== 'done') return;
  const { action, category, priority, provenance } = result;
  const ms = Math.round(Object.values(provenance.timings).reduce((sum, time) => sum + time, 0));
  log.info('Triaged', { ...fields, action, category, priority, ms, degraded: provenance.degraded.length > 0 });
}
