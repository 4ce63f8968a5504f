import { describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { suggestCategories } from '../../src/classify/discover/suggest.js';
import { writeDescriptions } from '../../src/classify/learn/write-descriptions.js';
import { classificationShape } from '../../src/config/classification.js';
import { findGaps } from '../../src/tickets/reports/gaps.js';
import { startChatServer } from '../support/chat-server.js';
import { callCli, jsonLines } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { modelsAvailable, testModels } from '../support/models.js';
import { jsonMessage, openTickets, quickTriager } from '../support/tickets.js';
import { csvOf, fileOf, history, historyFile, historyRows, localModels, openDesk } from './desk.js';

const withoutModels = () => ['--config', fileOf('firstreply.yaml', 'models: {embedder: none, reranker: none}')];

it('learns, proposes a merge, and merges only when asked', async () => {
  const location = await anyLocation();
  const run = (...args) => callCli([...withoutModels(), ...args], { location });
  const rows = [
    ['Refund me', 'Refunds'],
    ['Money back, please', 'Refunds'],
    ['Return my money', 'refund'],
  ];
  const file = fileOf('export.csv', csvOf('Message,Topic', [...rows, ...historyRows.map(([text]) => [text, ''])]));

  const learnt = await run('learn', 'missing.csv', file);
  expect(learnt).toMatchObject({ code: 1, stderr: expect.stringContaining('missing.csv does not exist') });
  expect(learnt.stdout).toMatch(
    /21 added\n {2}3 with a category \(2 different\)\n(?: {2}No .*\n)+ {2}Took text from "message", category from "topic"/,
  );

  const { stdout } = await run('categories', 'suggest');
  expect(stdout).toContain('firstreply categories merge refund Refunds');
  expect(
    classificationShape.categories
      .parse(parse(stdout).categories)
      .map(({ name }) => name)
      .join(),
  ).toMatch(/invoice/);

  expect((await run('categories', 'merge', 'refund', 'refunds')).stdout).toContain('Moved 1 example');
  const { classifier } = await openDesk({ location });
  await classifier.learn(file);
  expect(await classifier.categories()).toEqual([{ name: 'Refunds', examples: 3 }]);
});

it('evaluates in folds, each text once and unseen', async () => {
  const rows = [...historyRows, ['Giraffes sleep standing', 'Q4']];
  const file = fileOf('labelled.csv', csvOf('text,label', rows));
  const strangers = fileOf('other.csv', 'text\nTomorrow brings rain');
  const args = ['eval', 'labels', file, '--folds', '3', '--out-of-scope', strangers, '--json', '--no-cache'];
  const [{ metrics, cases }] = jsonLines((await callCli([...withoutModels(), ...args])).stdout);
  expect(cases.map(({ text }) => text)).toEqual(rows.map(([text]) => text));
  expect(cases.at(-1).scores).toMatchObject({ accuracy: 0, mrr: 0 });
  expect(metrics.accuracy).toBeGreaterThan(0.6);
  expect(metrics.out_of_scope_auroc).toBeGreaterThan(0.6);
  expect((await callCli(['eval', 'labels', '--train', file])).code).toBe(2);
});

it('keeps the descriptions that classify held-out tickets best, and never shows those to the model', async () => {
  const good = { Q1: 'parcel; delivery; order', Q2: 'brakes; chain; wheel', Q3: 'invoice; receipt' };
  const useless = { description: 'miscellaneous' };
  const server = await startChatServer({
    describe: [useless, useless, useless, ...Array(3).fill(({ name }) => ({ description: good[name] })), useless],
    'describe-better': [{ guidance: 'List the nouns.' }, { guidance: 'Be as vague as you can.' }],
  });
  const models = testModels({ embedder: 'none', reranker: 'none', chat: server.settings });
  onTestFinished(() => Promise.all([server.close(), models.close()]));
  const { classifier, parts } = await openDesk({ models });
  await classifier.learn(historyFile());

  const { categories, accuracy } = await writeDescriptions(parts, 2);
  expect(Object.fromEntries(categories.map(({ name, description }) => [name, description]))).toEqual(good);
  expect(accuracy).toEqual({ before: expect.closeTo(1 / 3), after: 1 });
  expect(server.requests[4].instructions).toContain('List the nouns.');
  expect(server.requests[0].data.confusedWith).not.toEqual([]);
  const sent = JSON.stringify(server.requests);
  expect(historyRows.filter(([text]) => !sent.includes(text))).toHaveLength(6);
});

describe.skipIf(!modelsAvailable)('grouping by meaning', () => {
  it('suggests the categories that a file holds', async () => {
    const { parts } = await openDesk({ models: localModels });
    const { categories } = await suggestCategories(parts, [historyFile()]);
    const sourcesOf = ({ examples }) => [
      ...new Set(examples.map((text) => historyRows.find(([it]) => it === text)[1])),
    ];
    expect(categories.flatMap(sourcesOf).sort()).toEqual(Object.keys(history));
  });

  it('lists what no article answered, biggest first, with the replies that people gave', async () => {
    const triager = async (request) => {
      const outcome = await quickTriager(request);
      const unanswered = request.message.text.includes('refund')
        ? {}
        : { action: 'needs_human', draft: null, confidence: 0.1 };
      return { ...outcome, triage: { ...outcome.triage, ...unanswered } };
    };
    const location = await anyLocation();
    const { tickets } = await openTickets({ location, triager });
    const gifts = ['Do you sell gift cards?', 'Can I buy a gift voucher?', 'I would like a gift card for my son'];
    const texts = ['Do you ship to Norway?', 'Where is my refund?', ...gifts];
    const ids = [];
    for (const text of texts) ids.push((await tickets.triageNow(jsonMessage({ text }))).id);
    await tickets.feedback(ids[3], { draft: 'edited', text: 'Yes, in any of our shops.' });

    const { parts } = await openDesk({ location, models: localModels });
    const { unanswered, gaps } = await findGaps({ ...parts, database: parts });
    expect(unanswered).toBe(4);
    expect(gaps).toMatchObject([
      { size: 3, words: ['gift'], replies: [{ id: ids[3], text: 'Yes, in any of our shops.' }] },
      { size: 1, title: 'Do you ship to Norway?' },
    ]);
    expect((await callCli(['gaps'], { location })).stdout).toMatch(
      /3 {2}.*gift[\s\S]*Replied: Yes, in any of our shops/,
    );
  });
});
