import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { readInsights } from '../../src/tickets/reports/insights.js';
import { daysOf } from '../../src/tickets/reports/period.js';
import { spreadsheetOf } from '../../src/tickets/reports/spreadsheet.js';
import { databases } from '../support/database.js';
import { jsonMessage, mailMessage, openTickets, quickTriager } from '../support/tickets.js';

const WEEK = { days: 7, timeZone: 'Asia/Kathmandu' };

for (const { name, available, location } of databases) {
  describe.skipIf(!available)(name, () => {
    test('insights count outcomes, verdicts, replies and real corrections within the period', async () => {
      const { tickets, db, rows } = await openTickets({ location: await location() });
      const ids = [];
      for (const id of ['a', 'b', 'c', 'd', 'old']) ids.push((await tickets.triageNow(jsonMessage({ id }))).id);
      await tickets.triageNow(mailMessage({ 'Auto-Submitted': 'auto-replied' }));
      await rows(`update tickets set created_at = now() - interval '8 days' where ref = 'old'`);
      await rows(`update tickets set created_at = now() - interval '48 hours' where ref = 'd'`);
      await tickets.feedback(ids[0], { draft: 'rejected', category: 'shipping', priority: 'normal' });
      await tickets.feedback(ids[4], { draft: 'accepted', priority: 'low' });
      await tickets.recordReply({ account: 'api', references: ['b'], text: 'Refunds take five days.' });
      await tickets.recordReply({ account: 'api', references: ['c'], text: 'Refunds take six days.' });

      await rows(`insert into token_usage values (now(), 3, 3000000000, 50), (now() - interval '1 day', 1, 7, 1),
                  (now() - interval '8 days', 9, 9, 9)`);

      const { days, secondsToDraft, ...counts } = await readInsights(db, WEEK);
      expect(days.map(({ drafted }) => drafted)).toEqual([0, 0, 0, 0, 1, 0, 3]);
      expect(days.at(-1)).toMatchObject({ ignored: 1, failed: 0, needsHuman: 0 });
      expect(counts).toEqual({
        categories: [
          { name: 'billing', drafted: 3, needsHuman: 0 },
          { name: 'shipping', drafted: 1, needsHuman: 0 },
        ],
        drafts: { accepted: 1, edited: 1, rejected: 1 },
        corrections: [{ field: 'category', from: 'billing', to: 'shipping', count: 1 }],
        tokens: { input: 3_000_000_007, output: 51, calls: 4 },
      });
      expect(secondsToDraft.p90 / 3600).toBeCloseTo(48, 1);
      expect(secondsToDraft.histogram.at(-1)).toEqual({ below: null, count: 1 });
    });

    test('the CSV ends in the type of request, the warnings and the holding reply', async () => {
      const added = { requestType: 'action', warnings: ['Act.', 'Look.'], holdingReply: 'Hi,\n\nSoon.' };
      const triager = async (request) => {
        const outcome = await quickTriager(request);
        return { ...outcome, triage: { ...outcome.triage, ...added } };
      };
      const { tickets, db } = await openTickets({ location: await location(), triager });
      await tickets.triageNow(jsonMessage({ subject: 'Refund me' }));
      const [, row] = parse(await text(spreadsheetOf(db, WEEK)), { bom: true });
      expect(row.slice(-3)).toEqual(['action', 'Act. Look.', 'Hi,\n\nSoon.']);
    });

    test('no cell of the CSV can run as a formula, whatever separator it is opened with', async () => {
      const { tickets, db } = await openTickets({ location: await location() });
      const subjects = ['=1+1', '+1', '-1', '@SUM(A1)', '＝1', 'a;=1+1', 'a;"=1', 'Plain, "quoted" é'];
      for (const subject of subjects) {
        await tickets.feedback((await tickets.triageNow(jsonMessage({ subject }))).id, { category: '=cmd' });
      }
      const csv = await text(spreadsheetOf(db, WEEK));
      const records = parse(csv, { columns: true, bom: true });
      expect(records.map(({ subject }) => subject.replace("'", ''))).toEqual(subjects);
      expect(records[0]).toMatchObject({ subject: "'=1+1", category: "'=cmd", priority: 'normal', action: 'reply' });
      expect(csv).not.toMatch(/[,;\t\n]["\s]*[=+\-@＝]/);
    });
  });
}

test.each([
  ['Asia/Kathmandu', '2026-03-07T18:15', '2026-03-08T18:15'],
  ['America/New_York', '2026-03-08T05:00', '2026-03-09T04:00'],
  ['Pacific/Kiritimati', '2026-03-07T10:00', '2026-03-08T10:00'],
])('days begin at midnight in %s', (timeZone, first, second) => {
  expect(daysOf({ days: 2, timeZone }, new Date('2026-03-09T09:00Z'))).toEqual([
    { date: '2026-03-08', start: new Date(`${first}Z`) },
    { date: '2026-03-09', start: new Date(`${second}Z`) },
  ]);
});
