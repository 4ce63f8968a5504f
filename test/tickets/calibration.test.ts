import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recalibrationFor } from '../../src/tickets/calibration/predictions.js';
import { fitRecalibration } from '../../src/tickets/calibration/recalibration.js';
import { readConfidence } from '../../src/tickets/reports/confidence.js';
import { jsonMessage, openTickets, quickTriager } from '../support/tickets.js';

/** `count` drafts at one built-in confidence, of which a share proved usable. */
const judged = (count, builtIn, share, ageInDays = 0) =>
  Array.from({ length: count }, (_, at) => ({ builtIn, usable: at < share * count, ageInDays }));

test('the confidence moves to what came true, as far as the drafts are many and recent', () => {
  const overSure = (count, age) => fitRecalibration([...judged(count, 0.6, 0.3, age), ...judged(count, 0.9, 0.6, age)]);
  expect(overSure(14)(0.9)).toBe(0.9);
  expect(overSure(20)(0.9)).toBeGreaterThan(overSure(250)(0.9));
  expect(overSure(20)(0.9)).toBeLessThan(0.75);
  expect([0.6, 0.9].map(overSure(250))).toEqual([expect.closeTo(0.3, 1), expect.closeTo(0.6, 1)]);
  expect(overSure(250, 730)(0.9)).toBeCloseTo(0.9, 1);
  expect(fitRecalibration([...judged(50, 0.6, 0.6), ...judged(50, 0.9, 0.9)])(0.75)).toBeCloseTo(0.75, 5);
});

test('good verdicts on sure drafts say nothing of the doubtful ones, which nobody saw', () => {
  const pleased = fitRecalibration([...judged(200, 0.55, 1), ...judged(200, 0.8, 1)]);
  expect(pleased(0.55)).toBeGreaterThan(0.95);
  expect(pleased(0.3)).toBeCloseTo(0.3, 10);
  expect(fitRecalibration(judged(200, 0.7, 0.2))(0.3)).toBeLessThan(0.1);
});

test('whatever the verdicts, it gives a probability and keeps the order', () => {
  const chance = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);
  const draft = fc.record({ builtIn: chance, usable: fc.boolean(), ageInDays: fc.nat(400) });
  const keepsOrder = fc.property(fc.array(draft, { minLength: 30, maxLength: 80 }), (drafts) => {
    const curve = Array.from({ length: 51 }, (_, at) => at / 50).map(fitRecalibration(drafts));
    expect(curve).toEqual(curve.filter((value) => value >= 0 && value <= 1).sort((a, b) => a - b));
  });
  fc.assert(keepsOrder, { seed: 1, numRuns: 50 });
});

/** A ticket's subject says what the agent states; below 0.5 there is no draft. */
async function openDesk() {
  return openTickets({
    async triager(request) {
      const { triage, ...rest } = await quickTriager(request);
      const confidence = Number(request.message.subject);
      const withheld = confidence < 0.5 && { action: 'needs_human', draft: null };
      return { ...rest, builtInConfidence: 0.9, triage: { ...triage, confidence, ...withheld } };
    },
  });
}

test('a draft is judged by what a person said or sent, if they could have seen it', async () => {
  const { tickets, db } = await openDesk();
  const ask = async (id, stated) => (await tickets.triageNow(jsonMessage({ id, subject: String(stated) }))).id;
  const send = (id, text, sentAt) => tickets.recordReply({ account: 'api', references: [id], text, sentAt });

  await tickets.feedback(await ask('accepted', 0.9), { draft: 'accepted' });
  await tickets.feedback(await ask('replaced', 0.9), { draft: 'edited', text: 'We do not refund gift cards' });
  await tickets.feedback(await ask('rejected', 0.55), { draft: 'rejected' });
  await tickets
    .feedback(await ask('reopened', 0.9), { draft: 'rejected' })
    .then(({ id }) => tickets.feedback(id, { handled: false }));
  for (const [id, stated] of [
    ['edited', 0.7],
    ['rewritten', 0.55],
    ['too late', 0.9],
    ['held back', 0.4],
  ])
    await ask(id, stated);
  await send('edited', 'Refunds take six days');
  await send('rewritten', 'We do not refund gift cards');
  await send('too late', 'We do not refund gift cards', new Date(Date.now() - 60_000));
  await send('held back', 'We do not refund gift cards');

  const { bands, thresholds, requests, calibration } = await readConfidence(db, { days: 2, timeZone: 'UTC' }, 0.5);
  expect(bands).toEqual([
    { from: 0.5, to: 0.6, judged: 2, stated: 0.55, actual: 0 },
    { from: 0.7, to: 0.8, judged: 1, stated: 0.7, actual: 1 },
    { from: 0.9, to: 1, judged: 2, stated: 0.9, actual: 0.5 },
  ]);
  expect([requests, calibration.judged]).toEqual([8, [{ mode: 'extractive', count: 5 }]]);
  expect(thresholds.filter(({ minConfidence }) => [0.4, 0.5, 0.7].includes(minConfidence))).toEqual([
    { minConfidence: 0.4, drafted: 8, unwritten: 1, usable: 2, unusable: 3 },
    { minConfidence: 0.5, drafted: 7, unwritten: 0, usable: 2, unusable: 3 },
    { minConfidence: 0.7, drafted: 5, unwritten: 0, usable: 2, unusable: 1 },
  ]);
});

test('it is fitted to the built-in score and not to what was stated, for each mode apart', async () => {
  const { tickets, db } = await openDesk();
  for (let at = 0; at < 30; at++) {
    const { id } = await tickets.triageNow(jsonMessage({ id: `${at}`, subject: '0.5' }));
    await tickets.feedback(id, { draft: at % 2 ? 'accepted' : 'rejected' });
  }
  expect((await recalibrationFor(db, 'extractive'))(0.9)).toBeCloseTo(0.63, 1);
  expect((await recalibrationFor(db, 'generated'))(0.9)).toBe(0.9);
});
