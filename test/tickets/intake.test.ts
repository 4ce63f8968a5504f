import { eq } from 'drizzle-orm';
import { describe, expect, test } from 'vitest';
import { tickets as ticketsTable } from '../../src/db/schema/tickets.js';
import { resultSchema } from '../../src/result.js';
import { addTombstones } from '../../src/tickets/intake/tombstones.js';
import { databases } from '../support/database.js';
import { jsonMessage, mailMessage, openTickets, recordingDeliverer } from '../support/tickets.js';

for (const { name, available, location } of databases) {
  describe.skipIf(!available)(name, () => {
    test('a burst with repeats and bad messages ends with one outcome and one delivery each', async () => {
      const notes = recordingDeliverer();
      const { tickets, rows } = await openTickets({ location: await location(), deliverers: [notes] });
      const good = Array.from({ length: 12 }, (_, at) => jsonMessage({ id: `${at}\0${'x'.repeat(at * 400)}` }));
      const broken = { ...jsonMessage({}), raw: { format: 'json', bytes: Buffer.from('{"text": ') } };
      const accepted = await Promise.all([...good, broken, ...good].map(tickets.accept));

      expect(accepted.map(({ outcome }) => outcome).sort()).toEqual([
        'failed',
        ...Array(12).fill('queued'),
        ...Array(12).fill('repeat'),
      ]);
      const results = [];
      expect(await tickets.drain({ onResult: (result) => results.push(result) })).toEqual({ undelivered: 0 });
      expect(results).toHaveLength(12);
      expect(notes.seen.map(({ result }) => result.id).sort()).toEqual(results.map(({ id }) => id).sort());
      expect(await rows('select from results')).toHaveLength(12);
      expect(await rows('select from pgboss.job')).toHaveLength(0);
      for (const result of (await tickets.list()).tickets) resultSchema.parse(result);
      expect((await tickets.list({ status: 'failed' })).tickets).toMatchObject([
        { error: expect.stringMatching(/cannot be read/) },
      ]);
    });

    test('pages neither skip nor repeat, in either order', async () => {
      const { tickets } = await openTickets({ location: await location() });
      const subjects = ['Invoice', 'Urgent outage', 'Refunds', 'Urgent refund', 'Login'];
      for (const subject of subjects) await tickets.triageNow(jsonMessage({ subject, text: 'Help', from: 'bo@x.org' }));
      const all = async (filter) => {
        const page = await tickets.list({ ...filter, limit: 2 });
        const rest = page.next ? await all({ ...filter, cursor: page.next }) : [];
        return [...page.tickets.map(({ subject }) => subject), ...rest];
      };

      expect(await all({})).toEqual(subjects.toReversed());
      expect(await all({ order: 'priority' })).toEqual([
        'Urgent outage',
        'Urgent refund',
        'Invoice',
        'Refunds',
        'Login',
      ]);
      expect(await all({ text: 'refu' })).toEqual(['Urgent refund', 'Refunds']);
      expect(await all({ text: "refunded & ('", priority: 'urgent' })).toEqual(['Urgent refund']);
      expect(await all({ text: 'BO@x.org' })).toHaveLength(5);
      await expect(tickets.list({ cursor: 'nonsense' })).rejects.toThrow('cursor is not valid');
    });
  });
}

test('one message delivered twice is kept once; two with one Message-ID are both kept, apart', async () => {
  const notes = recordingDeliverer();
  const { tickets } = await openTickets({ deliverers: [notes] });
  const id = { 'Message-ID': '<same@example.com>' };
  const first = await tickets.accept(mailMessage({ ...id, Received: 'by a' }, { origin: { uid: 1 } }));
  const again = await tickets.accept(mailMessage({ ...id, Received: 'by b' }, { origin: { uid: 9 } }));
  await tickets.accept(mailMessage({ ...id, text: 'Another question' }, { origin: { uid: 2 } }));
  await tickets.drain();

  expect(again).toEqual({ outcome: 'repeat', id: first.id });
  expect(notes.seen.map(({ origin, overtaken }) => [origin.uid, overtaken]).sort()).toEqual([
    [2, false],
    [9, false],
  ]);
});

test('an oversized message is set aside with its sender and reason, and is not triaged from its head', async () => {
  const { tickets } = await openTickets();
  const huge = await tickets.accept(mailMessage({ text: 'word '.repeat(11_000_000) }));
  const headersOnly = await tickets.accept(mailMessage({ text: '' }, { unreadable: 'It is too large' }));

  expect(await tickets.retry()).toEqual({ tickets: 0, deliveries: 0 });
  expect(await tickets.get(huge.id)).toMatchObject({ status: 'failed', from: 'ada@example.com', subject: 'Refund' });
  expect((await tickets.get(huge.id)).error).toContain('50 MB');
  expect((await tickets.get(headersOnly.id)).error).toBe('It is too large');
});

test('triageNow makes a new version of a repeat, and preview stores nothing', async () => {
  const { tickets, rows } = await openTickets();
  expect(await tickets.preview(jsonMessage({}))).toMatchObject({ status: 'done' });
  expect(await rows('select from tickets')).toHaveLength(0);

  const first = await tickets.triageNow(jsonMessage({}, { ref: 'a.txt' }));
  const second = await tickets.triageNow(jsonMessage({}, { ref: 'b.txt' }));
  expect(second).toMatchObject({ id: first.id, source: { ref: 'b.txt' } });
  expect(await rows('select version from results order by 1')).toEqual([{ version: 1 }, { version: 2 }]);
  expect(await rows("select from pg_indexes where tablename = 'ticket_vectors' and indexdef ~ 'hnsw'")).toHaveLength(1);
});

test('a forgotten message does not come back, but the same words under a new id do', async () => {
  const { tickets, db } = await openTickets();
  const { id } = await tickets.accept(jsonMessage({ id: '1' }));
  await addTombstones(db, eq(ticketsTable.id, id));

  expect(await tickets.accept(jsonMessage({ id: '1' }))).toEqual({ outcome: 'forgotten', id: null });
  expect(await tickets.accept(jsonMessage({ id: '2' }))).toMatchObject({ outcome: 'queued' });
  await tickets.drain();
  expect((await tickets.list()).tickets).toMatchObject([{ status: 'done', source: { ref: '2' } }]);
});
