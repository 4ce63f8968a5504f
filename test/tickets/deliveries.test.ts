import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, test, vi } from 'vitest';
import { RetryLater, Undeliverable } from '../../src/tickets/delivery/deliverer.js';
import { anyLocation } from '../support/database.js';
import { jsonMessage, openTickets, quickTriager, recordingDeliverer } from '../support/tickets.js';

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 25 });

test('a retry sees what the failed attempt saved, and a pause that the target asked for holds for all', async () => {
  const notes = recordingDeliverer(async ({ save }, attempt) => {
    if (attempt > 1) return;
    await save({ note: 7 });
    throw new RetryLater('Too many requests', 1);
  });
  const { tickets, startWorking } = await openTickets({ deliverers: [notes] });
  await Promise.all(['1', '2'].map((id) => tickets.accept(jsonMessage({ id }))));
  startWorking();
  await until(() => expect(notes.seen).toHaveLength(3));

  const [refused, ...later] = notes.seen;
  expect(later.find(({ id }) => id === refused.id).progress).toEqual({ note: 7 });
  for (const { at } of later) expect(at - refused.at).toBeGreaterThanOrEqual(1000);
});

test('a delivery is given up when it cannot work or after a day, and can be replayed', async () => {
  let failure = new Undeliverable('No such conversation');
  const notes = recordingDeliverer(async () => (failure ? Promise.reject(failure) : undefined));
  const { tickets, rows } = await openTickets({ deliverers: [notes] });
  const { id } = await tickets.accept(jsonMessage({}));
  const state = async () => (await rows('select status, detail from deliveries'))[0];

  expect(await tickets.drain()).toEqual({ undelivered: 1 });
  expect(await state()).toEqual({ status: 'failed', detail: 'No such conversation' });
  expect((await tickets.list({ status: 'failed' })).tickets).toMatchObject([{ id, status: 'done' }]);

  failure = new Error('Down');
  await tickets.retry(id);
  await rows("update deliveries set attempts = 90, queued_at = now() - interval '25 hours'");
  await tickets.drain();
  expect(await state()).toEqual({ status: 'failed', detail: 'Down' });

  await tickets.retry(id);
  await tickets.drain();
  expect(await state()).toEqual({ status: 'queued', detail: 'Down' });

  failure = null;
  expect(await tickets.retry()).toEqual({ tickets: 0, deliveries: 1 });
  expect(await tickets.drain()).toEqual({ undelivered: 0 });
  expect(await state()).toEqual({ status: 'done', detail: null });
});

test('a ticket that the agent keeps failing on, or that keeps killing the process, is set aside', async () => {
  let broken = true;
  const triager = (request) =>
    broken && request.message.id === 'bad' ? Promise.reject(new Error('A fault')) : quickTriager(request);
  const { tickets, rows } = await openTickets({ triager });
  const [bad, deadly, good] = await Promise.all(
    ['bad', 'deadly', 'good'].map((id) => tickets.accept(jsonMessage({ id }))),
  );
  await rows(`update pgboss.job set retry_count = 12 where singleton_key = '${deadly.id}'`);
  for (let attempt = 0; attempt < 4; attempt++) {
    expect((await tickets.get(bad.id)).status).toBe('queued');
    await tickets.drain();
  }

  expect(await tickets.get(good.id)).toMatchObject({ status: 'done' });
  expect(await tickets.get(bad.id)).toMatchObject({ status: 'failed', error: 'A fault' });
  expect((await tickets.get(deadly.id)).error).toContain('process died');
  broken = false;
  expect(await tickets.retry()).toEqual({ tickets: 2, deliveries: 0 });
  await tickets.drain();
  expect((await tickets.list({ status: 'done' })).tickets).toHaveLength(3);
});

test('workers share the queue, and adopt tickets that have no job', async () => {
  const location = await anyLocation();
  const notes = recordingDeliverer();
  const first = await openTickets({ location, deliverers: [notes] });
  const second = await openTickets({ location, deliverers: [notes] });
  await Promise.all(Array.from({ length: 20 }, (_, id) => first.tickets.accept(jsonMessage({ id }))));
  await first.rows('delete from pgboss.job');
  await Promise.all([first.tickets.drain(), second.tickets.drain()]);

  expect(await first.rows('select from results')).toHaveLength(20);
  expect(notes.seen).toHaveLength(20);
});

test('every outcome is posted as a signed event, with one id over its attempts', async () => {
  const secret = `whsec_${randomBytes(24).toString('base64')}`;
  const events = [];
  const server = createServer(async (request, response) => {
    events.push({
      id: request.headers['webhook-id'],
      ...new Webhook(secret).verify(await text(request), request.headers),
    });
    response.writeHead(events.length === 1 ? 500 : 204).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { tickets, warnings } = await openTickets({
    overrides: { events: { url: `http://127.0.0.1:${server.address().port}/secret-path` } },
    env: { FIRSTREPLY_WEBHOOK_SECRET: secret },
  });

  const result = await tickets.triageNow(jsonMessage({}));
  await tickets.drain();
  await tickets.retry();
  await tickets.drain();
  expect(events[0]).toMatchObject({ type: 'ticket.triaged', data: result });
  expect(events[1]).toEqual(events[0]);
  expect(warnings).toEqual([expect.stringMatching(/answered 500$/)]);

  await tickets.triageNow(jsonMessage({}));
  await tickets.accept(jsonMessage({ id: 'big' }, { unreadable: 'Too large' }));
  await tickets.drain();
  expect(events.slice(2).map(({ data }) => data.status)).toEqual(['done', 'failed']);
  expect(new Set(events.map(({ id }) => id)).size).toBe(3);
});

test('a worker that stops returns a delivery that hangs, and that attempt can begin no further step', async () => {
  const notes = recordingDeliverer((_, attempt) => (attempt === 1 ? new Promise(() => {}) : undefined));
  const { tickets } = await openTickets({ deliverers: [notes], graceMs: 100 });
  await tickets.accept(jsonMessage({}));
  const stop = new AbortController();
  const working = tickets.work(stop.signal);
  await until(() => expect(notes.seen).toHaveLength(1));
  stop.abort();
  await working;

  await expect(notes.seen[0].save({ note: 'begun' })).rejects.toThrow('aborted');
  expect(await tickets.drain()).toEqual({ undelivered: 0 });
  expect(notes.seen).toHaveLength(2);
});
