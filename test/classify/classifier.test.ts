import { describe, expect, it, onTestFinished } from 'vitest';
import { forget } from '../../src/tickets/erasure/forget.js';
import { faults, startChatServer } from '../support/chat-server.js';
import { databases } from '../support/database.js';
import { modelsAvailable, testModels } from '../support/models.js';
import { csvOf, fileOf, historyFile, historyRows, localModels, noModels, openDesk } from './desk.js';

const modes = [
  { mode: 'on keywords alone', models: noModels, available: true },
  { mode: 'with the local models', models: localModels, available: modelsAvailable },
];

for (const { mode, models, available } of modes) {
  describe.skipIf(!available)(mode, () => {
    it('starts from the built-in categories, and holds back on what fits none', async () => {
      const { ask } = await openDesk({ models });
      expect((await ask('I cannot log in and need to reset my password')).category).toBe('account');
      expect((await ask('Please cancel my subscription')).category).toBe('cancellation');
      const unsure = await ask('Giraffes sleep standing');
      expect(unsure.category).toBeNull();
      expect(unsure.categories).toHaveLength(5);
    });

    it('learns from history, shows the tickets behind a category, and drops the built-in ones', async () => {
      const { ask, classifier } = await openDesk({ models });
      await classifier.learn(historyFile());
      const result = await ask('The brakes squeak and rub');
      expect(result.category).toBe('Q2');
      expect(result.categories.map(({ name }) => name).sort()).toEqual(['Q1', 'Q2', 'Q3']);
      expect(result.categories[0].similar[0]).toBe('history.csv:8');
      expect(result.terms).toContain('wheel');
      expect((await ask('Giraffes sleep standing')).category).toBeNull();
    });

    it('follows a correction at once, against history and without a refit, and the newer of two', async () => {
      const { ask, correct, classifier, rows } = await openDesk({ models });
      await classifier.learn(historyFile());
      const text = 'The courier damaged my parcel and the frame is bent';
      expect((await ask(text)).category).toBe('Q1');
      const fitted = await rows('select revision from fits');

      const id = await correct(text, { category: 'Damage', priority: 'high' });
      const next = await ask('The courier damaged my parcel, the frame is scratched');
      expect(next).toMatchObject({ category: 'Damage', priority: 'high' });
      expect(next.categories[0].similar).toEqual([id]);
      expect(await rows('select revision from fits')).toEqual(fitted);
      expect(await ask('My parcel has still not arrived')).toMatchObject({ category: 'Q1', priority: 'normal' });

      await correct(`${text}.`, { category: 'q2' });
      expect((await ask(text)).category).toBe('Q2');
    });

    it('lets a configured category with no examples compete with learnt ones', async () => {
      const categories = [{ name: 'Jobs', description: 'Job applications, vacancies, internships', team: 'People' }];
      const { ask, classifier } = await openDesk({ models, config: { categories } });
      await classifier.learn(historyFile());
      expect(await ask('Do you have any vacancies or internships?')).toMatchObject({
        category: 'Jobs',
        team: 'People',
      });
    });

    it('learns priority where history predicts it, and lists solved tickets with their replies', async () => {
      const { ask, classifier } = await openDesk({ models });
      const rows = historyRows.map(([text, label]) => [text, label === 'Q2' ? 'Critical' : 'Low', `About: ${text}`]);
      await classifier.learn(fileOf('solved.csv', csvOf('Description,Priority,Answer', rows)));
      const result = await ask('My brakes squeak when I stop the wheel');
      expect(result.priority).toBe('urgent');
      expect(result.reasons).toContain('Priority is urgent, as it was for past tickets like it');
      expect(result.solved[0]).toMatchObject({ id: 'solved.csv:8', reply: 'About: The brakes squeak when I stop' });
      expect((await ask('I need an invoice or a receipt')).priority).toBe('low');
      expect((await ask('Giraffes sleep standing')).solved).toEqual([]);
    });
  });
}

describe.skipIf(!modelsAvailable)('embeddings', () => {
  for (const { name, available, location } of databases) {
    it.skipIf(!available)(`are made for what was learnt without them, in the ${name}`, async () => {
      const before = await openDesk({ location: await location() });
      await before.classifier.learn(historyFile());
      const after = await openDesk({ location: before.location, models: localModels });
      expect((await after.ask('Shipment never came')).category).toBe('Q1');
    });
  }
});

it.each(['combmnz', 'rrf'])('ranks by %s, with terms added to the names', async (fusion) => {
  const { ask, classifier } = await openDesk({ config: { classification: { fusion, enrichment: 'pmi' } } });
  await classifier.learn(historyFile());
  expect((await ask('The VAT on the invoice is wrong')).categories[0].name).toBe('Q3');
});

it('gives no category below the stated precision', async () => {
  const { ask, classifier } = await openDesk({ config: { classification: { precision: 0.999 } } });
  await classifier.learn(historyFile());
  expect(await ask('A receipt, please')).toMatchObject({ category: null, categories: [{ name: 'Q3' }, {}, {}] });
});

it('keeps the built-in categories after a first correction, and never learns from its own guesses', async () => {
  const { correct, classifier, rows } = await openDesk();
  await correct('Where is my refund?', { draft: 'accepted' });
  expect(await rows('select from examples where category is not null or priority is not null')).toEqual([]);
  await correct('Would you sponsor our club?', { category: 'sponsoring' });
  expect((await classifier.categories()).map(({ name }) => name)).toEqual(
    expect.arrayContaining(['billing', 'sponsoring']),
  );
});

it('uses a stored fit in a new process, and refits in the background as corrections add up', async () => {
  const first = await openDesk();
  await first.classifier.learn(historyFile());
  const fitted = await first.rows('select created_at from fits');
  const { ask, correct, rows } = await openDesk({ location: first.location });
  await correct('Do you sell helmets?', { category: 'Sales' });
  await ask('Helmets?');
  expect(await rows('select created_at from fits')).toEqual(fitted);
  await expect.poll(() => rows('select created_at from fits'), { timeout: 60_000 }).not.toEqual(fitted);
  expect((await ask('Do you sell helmets for children?')).category).toBe('Sales');
});

it('unlearns a person who is forgotten', async () => {
  const { ask, correct, parts, classifier } = await openDesk();
  await classifier.learn(historyFile());
  await correct('Would you sponsor our club?', { category: 'Sponsoring' }, 'ada@example.com');
  await correct('The saddle creaks', { category: 'Q2' });
  expect((await ask('Would you sponsor our club?')).category).toBe('Sponsoring');
  await forget({ db: parts.db }, 'ada@example.com');
  expect(JSON.stringify(await ask('Would you sponsor our club?'))).not.toMatch(/sponsor/i);
});

it('puts rules before all else', async () => {
  const rules = [
    { domain: 'bigcorp.example', priority: 'urgent', team: 'Key accounts' },
    { phrase: ['my lawyer'], category: 'Legal', needsHuman: true },
  ];
  const { ask } = await openDesk({ config: { rules } });
  expect(await ask('Refund me, or My Lawyer calls', { from: 'Ada <ada@eu.bigcorp.example>' })).toMatchObject({
    category: 'Legal',
    categories: [{ name: 'Legal', confidence: 1 }],
    priority: 'urgent',
    team: 'Key accounts',
    needsPerson: true,
  });
  expect(await ask('Refund me', { from: 'ada@notbigcorp.example' })).toMatchObject({ team: null, needsPerson: false });
});

it('asks the chat model about close calls only, and does without it when it fails', async () => {
  const server = await startChatServer({ classify: [{ category: 'Q3' }, { category: null }, faults.status(500)] });
  const models = testModels({ embedder: 'none', reranker: 'none', chat: { ...server.settings, retries: 0 } });
  onTestFinished(() => Promise.all([server.close(), models.close()]));
  const { ask, classifier } = await openDesk({ models });
  await classifier.learn(historyFile());
  await ask('The brakes squeak when I stop');
  expect(server.requests).toEqual([]);

  expect(await ask('Parcel, receipt, chain')).toMatchObject({ category: 'Q3', tokens: { input: 100, output: 20 } });
  expect(server.requests[0].data.categories.find(({ name }) => name === 'Q1').examples[0]).toContain('parcel');
  expect((await ask('Parcel, receipt, chain')).category).toBeNull();
  expect((await ask('Parcel, receipt, chain')).degraded).toEqual([expect.stringContaining('without the chat model')]);
});
