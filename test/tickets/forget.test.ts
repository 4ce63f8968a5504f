import { describe, expect, test } from 'vitest';
import { storedTables } from '../../src/db/backup/tables.js';
import { silentLog } from '../../src/log.js';
import { forget } from '../../src/tickets/erasure/forget.js';
import { applyRetention, enforceRetention } from '../../src/tickets/erasure/retention.js';
import { callCli } from '../support/cli.js';
import { anyLocation, databases } from '../support/database.js';
import { mailMessage, openTickets, recordingDeliverer } from '../support/tickets.js';

const pastTicket = (sender, age = '0 days') => `
  insert into examples (key, ref, subject, sender, text, search_config, terms, length, revision, created_at)
  values ('${sender}', 'old', '', '${sender}', 'Old words', 'simple', '', 2, 1, now() - interval '${age}')`;

for (const { name, available, location } of databases) {
  describe.skipIf(!available)(name, () => {
    test('forget leaves nothing of a person, and a rescan does not bring them back', async () => {
      const { tickets, db, rows } = await openTickets({
        location: await location(),
        deliverers: [recordingDeliverer()],
      });
      const hers = [
        mailMessage({ From: 'Ada <Ada@Example.com>', 'Message-ID': '<1@example.com>', text: 'My zeppelin is late' }),
        mailMessage({ From: 'site@shop.example', 'Reply-To': 'ada@example.com', text: 'Message: zeppelin' }),
        mailMessage({ From: 'no-reply@shop.example', text: 'Email: ada@example.com\nMessage: zeppelin' }),
        mailMessage({ From: 'mailer-daemon@shop.example', text: '<ada@example.com>: user unknown' }),
      ];
      const [first] = await Promise.all(hers.map(tickets.triageNow));
      await tickets.feedback(first.id, { category: 'billing', draft: 'edited', text: 'Your zeppelin left today' });
      await tickets.recordReply({
        account: 'support',
        id: '<r@x>',
        references: ['<1@example.com>'],
        text: 'Zeppelin!',
      });
      await rows(pastTicket('ada@example.com'));
      const stranger = await tickets.triageNow(mailMessage({ From: 'nada@example.com' }));
      const solved = [first.id, 'another'].map((id) => ({ id, subject: 'Late', reply: 'It left today', score: 1 }));
      await rows(`update results set triage = triage::jsonb || '${JSON.stringify({ solved })}'`);
      const colleague = await tickets.triageNow(
        mailMessage({ From: 'bo@example.com', text: 'Please add a seat.\nEmail: ada@example.com' }),
      );

      const outcome = await forget({ db, embedded: name.startsWith('embedded') }, 'ADA@example.com');
      expect(outcome).toEqual({ tickets: 4, examples: 2, mentions: [colleague.id] });
      for (const table of await storedTables(db)) {
        const traces = await rows(`select from ${table.name} t where t::text ~* 'zeppelin|old words|${first.id}'`);
        expect(traces, table.name).toEqual([]);
      }
      expect((await tickets.get(stranger.id)).solved).toEqual([solved[1]]);
      for (const message of hers) expect(await tickets.accept(message)).toEqual({ outcome: 'forgotten', id: null });
      expect(await rows('select from tickets')).toHaveLength(2);
      expect(await tickets.accept(mailMessage({ text: 'I am back' }))).toMatchObject({ outcome: 'queued' });
    });
  });
}

test('retention removes what is old, but not what still waits', async () => {
  const { tickets, db, rows } = await openTickets();
  const old = mailMessage({ Subject: 'Old' });
  await tickets.feedback((await tickets.triageNow(old)).id, { category: 'billing' });
  await tickets.accept(mailMessage({ Subject: 'Waiting' }));
  await rows(`update tickets set created_at = now() - interval '31 days'`);
  await tickets.triageNow(mailMessage({ Subject: 'New', Date: '1 Jan 2001 10:00 +0000' }));
  await rows(pastTicket('old@example.com', '31 days'));
  await rows(pastTicket('new@example.com', '29 days'));
  const parts = { database: { db }, log: silentLog };

  expect(await applyRetention({ ...parts, settings: {} })).toEqual({ tickets: 0, examples: 0 });
  const stop = new AbortController();
  const said = [];
  const info = (line) => said.push(line) && stop.abort();
  await enforceRetention({ ...parts, settings: { retentionDays: 30 }, log: { ...silentLog, info } }, stop.signal);

  expect(said).toEqual(['Removed 1 ticket and 2 examples older than 30 days']);
  expect(await rows('select subject from tickets order by 1')).toEqual([{ subject: 'New' }, { subject: 'Waiting' }]);
  expect(await rows('select sender from examples')).toEqual([{ sender: 'new@example.com' }]);
  expect(await tickets.accept(old)).toMatchObject({ outcome: 'forgotten' });
});

test('the command takes one whole address, never a pattern', async () => {
  const location = await anyLocation();
  await (await openTickets({ location })).tickets.triageNow(mailMessage({}));
  const run = (...args) => callCli(['forget', ...args], { location });
  expect(await run('example.com')).toMatchObject({ code: 2, stderr: expect.stringContaining('not an address') });
  expect((await run('%@example.com')).stdout).toBe('Removed 0 tickets and 0 examples\n');
  expect(JSON.parse((await run('ada@example.com', '--json')).stdout)).toEqual({
    tickets: 1,
    examples: 0,
    mentions: [],
  });
});
