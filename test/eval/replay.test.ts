import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { splitHistory } from '../../eval/replay/split.js';
import { adviseThreshold } from '../../eval/replay/threshold.js';
import { callCli } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { folderOf, NO_MODELS, openLibrary } from '../support/library.js';

const HELP = 'https://help.example/en/articles';
const SAMPLES = 'We are happy to post free tea samples: reply with your postal address and favourite blends.';
const articles = [
  ['returns', 'Returning a kettle', 'You can return a kettle within 30 days. Print the prepaid label under Orders.'],
  ['password', 'Resetting your password', 'To reset your password, select Forgot password on the sign-in page.'],
].map(([_id, title, text]) => ({ _id, title, text, url: `${HELP}/${_id}` }));

const earlier = [
  ['I want to return my kettle', `See ${HELP}/returns`, 'Q1'],
  ['Can this kettle be returned?', 'Print the label under Orders.', 'Q1'],
  ['I forgot my password', `See ${HELP}/password`, 'Q2'],
  ['My password must be reset', 'Select Forgot password.', 'Q2'],
  ...['Any samples?', 'Could I try samples?', 'Samples, please'].map((text, at) => [
    text,
    `${SAMPLES}\nhttps://shop.example/samples?utm_source=${at}`,
    'Q3',
  ]),
];
const later = [
  ['How can I return my kettle? <script>alert(1)</script>', 'Just print the prepaid label, under Orders.', 'Q1'],
  ['How do I reset my password?', 'Try https://help.example/de/articles/password/#top', 'Q2'],
  ['How can I reset the password?', 'Your account is locked for fraud. Ring us.', 'Fraud'],
  ['Are you hiring welders in Lisbon?', 'Not this year.', 'Jobs'],
  ['Is Lisbon hiring any welders?', 'Not this year.', 'Jobs'],
];
const jsonLinesOf = (rows) => rows.map((row) => JSON.stringify(row)).join('\n');

/** The file has the newest first, as many exports do. */
async function replay(tickets, { args = [], location = undefined } = {}) {
  const rows = tickets.map(([text, reply, category], at) => ({
    id: `T${at}`,
    date: `2026-03-${at + 10}`,
    text,
    reply,
    category,
  }));
  const cwd = folderOf({
    'history.jsonl': jsonLinesOf(rows.reverse()),
    'kb.jsonl': jsonLinesOf(articles),
    'firstreply.yaml': JSON.stringify({ models: NO_MODELS, minConfidence: 0.2 }),
  });
  const call = ['eval', 'replay', 'history.jsonl', '--limit', '5', '--no-cache', '--json', '--html', 'page.html'];
  const { code, stdout, stderr } = await callCli([...call, ...args], { cwd, location });
  expect(code, stderr).toBe(0);
  return { ...JSON.parse(stdout), page: readFileSync(join(cwd, 'page.html'), 'utf8') };
}

describe('eval replay', () => {
  let report;
  beforeAll(async () => {
    report = await replay([...earlier, ...later], { args: ['--kb', 'kb.jsonl'] });
  });

  it('compares each draft with what was sent: by its link, its words and its category', () => {
    expect(report.cases).toMatchObject([
      { id: 'T7', cited: ['returns'], linked: [], agrees: true, category: 'Q1' },
      { id: 'T8', cited: ['password'], linked: ['password'], agrees: true, category: 'Q2' },
      { id: 'T9', cited: ['password'], agrees: false, category: 'Q2' },
      { id: 'T10', draft: null, agrees: null },
      { id: 'T11', draft: null, agrees: null },
    ]);
    expect(report.metrics).toMatchObject({
      learnt: 7,
      drafted: 3 / 5,
      agrees: 2 / 3,
      linked_first: 1,
      category_right: 2 / 5,
    });
  });

  it('names the articles, pages and saved replies that are missing', () => {
    expect(report.tables.slice(1).map(({ rows }) => rows)).toEqual([
      [[2, expect.stringContaining('welders'), expect.stringContaining('welders')]],
      [[3, expect.stringContaining('https://shop.example/samples')]],
      [[3, expect.stringContaining('free tea samples')]],
    ]);
  });

  it('writes one page with both sides, in which a ticket stays text', () => {
    expect(report.page).toMatch(/The team sent.*locked for fraud.*Our draft.*select Forgot password/s);
    expect(report.page).toContain('&#60;script&#62;');
    expect(report.page).not.toMatch(/<script|<link|src=/);
  });

  it('lets nothing of the future through, from the history or from what the installation has learnt', async () => {
    const misleading = later.map(([text]) => [text, `Welders and passwords: ${HELP}/returns`, 'Secret']);
    const location = await anyLocation();
    const live = await openLibrary({ location, models: NO_MODELS });
    const known = misleading.map(([text, reply, category]) => ({ text, reply, category }));
    const folder = folderOf({ 'kb.jsonl': jsonLinesOf(articles), 'known.jsonl': jsonLinesOf(known) });
    await live.ingest(join(folder, 'kb.jsonl'));
    await live.learn(join(folder, 'known.jsonl'));

    const other = await replay([...earlier, ...misleading], { location });
    const outcomes = ({ cases }) =>
      cases.map(({ draft, confidence, found, category, reasons }) => ({ draft, confidence, found, category, reasons }));
    expect(outcomes(other)).toEqual(outcomes(report));
    // Had they been learnt, these tickets would have changed the outcome. The installation has gained none.
    expect(await live.triage(later[3][0])).toMatchObject({ categories: [{ name: 'Secret' }] });
    await live.close();
  });
});

describe('the split', () => {
  const day = (number) => number && new Date(Date.UTC(2026, 2, number));
  const ticket = (ref, on, more = {}) => ({
    ref,
    subject: '',
    text: ref,
    from: null,
    reply: 'Yes',
    receivedAt: day(on),
    ...more,
  });
  const refs = (tickets) => tickets.map(({ ref }) => ref).join(' ');

  it('keeps out of the past what may not have been known yet', () => {
    const { earlier, later } = splitHistory(
      'history',
      [
        ticket('old', 1),
        ticket('slow', 2, { repliedAt: day(9) }),
        ticket('undated', null),
        ticket('twice', 3, { from: 'ada@example.com' }),
        ticket('same-day', 5),
        ticket('first', 5),
        ticket('resent', 6, { from: 'ada@example.com', text: 'twice' }),
        ticket('old', 7),
        ticket('last', 8),
      ],
      2,
    );
    expect([refs(earlier), refs(later)]).toEqual(['old slow twice', 'first last']);
    expect(earlier.map(({ reply }) => reply)).toEqual(['Yes', null, 'Yes']);
  });

  it('goes by the ids without dates, and says so', () => {
    const { later, notes } = splitHistory(
      'history',
      ['10', '9', '8', '7'].map((ref) => ticket(ref, null)),
    );
    expect([refs(later), notes]).toEqual(['9 10', [expect.stringContaining('lacks dates')]]);
    expect(() => splitHistory('history', [ticket('1', 1)])).toThrow('too few tickets');
  });
});

it('recommends the threshold at which agreeing drafts most outnumber the others', () => {
  const drafts = (count, confidence, agrees) => Array(count).fill({ draft: 'Hi', confidence, agrees });
  expect(adviseThreshold([...drafts(15, 0.62, false), ...drafts(10, 0.8, true)], 0.5).minConfidence).toBe(0.65);
  expect(adviseThreshold([...drafts(15, 0.36, true), ...drafts(10, 0.25, false)], 0.5).minConfidence).toBe(0.35);
  expect(adviseThreshold(drafts(25, 0.7, false), 0.5).sentence).toMatch(/^At no minConfidence/);
  expect(adviseThreshold(drafts(5, 0.7, false), 0.5).minConfidence).toBe(0.5);
});
