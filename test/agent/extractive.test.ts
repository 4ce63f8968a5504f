import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { articles } from '../support/articles.js';
import { anyLocation } from '../support/database.js';
import { folderOf, NO_MODELS, openLibrary } from '../support/library.js';
import { modelsAvailable } from '../support/models.js';

const forgotten = { subject: 'Locked out', text: 'Hi,\n\nI forgot my password. How do I reset it?\n\nThanks,\nAda' };
const mail = (headers, text) => Buffer.from(`From: ada@example.com\r\n${headers.join('\r\n')}\r\n\r\n${text}`);

describe.skipIf(!modelsAvailable)('drafts without a chat model', () => {
  let location;
  let firstreply;
  const draftFor = async (message) => (await firstreply.triage(message)).draft?.text;

  beforeAll(async () => {
    location = await anyLocation();
    firstreply = await openLibrary({ location });
    await firstreply.ingest(folderOf(articles));
    const runbook = '# Overdue bike fines\n\nWaive the fine for an overdue bike with the override code MANGO.';
    await firstreply.ingest(folderOf({ 'fines.md': runbook }), { internal: true });
  });
  afterAll(() => firstreply.close());

  it('reads as a reply, with the steps whole and no markup or navigation', async () => {
    expect(await draftFor({ ...forgotten, from: 'Ada Lovelace <ada@example.com>' })).toBe(`Hi Ada,

Thanks for getting in touch.

If you have forgotten your password, you can reset it in the app 🚲:
1. Tap Sign in, then Forgot password.
2. Enter your email address.
3. Open the reset link (https://pedalo.example/reset) in the email within 30 minutes. [1]

Source:
[1] Reset your password: https://help.pedalo.example/password

Best regards,
The support team`);
  });

  it('cites the text at its offsets, and shows each step in the provenance', async () => {
    const { action, draft, provenance, confidence } = await firstreply.triage(forgotten);
    const [{ quote, start, end, document, version }] = draft.citations;
    const stored = articles['password.md'].split('---\n')[2];
    expect({ action, document, version }).toEqual({ action: 'reply', document: 'password.md', version: 1 });
    expect(quote).toBe(stored.slice(start, end));
    expect(confidence).toBeGreaterThan(0.5);
    expect(Object.keys(provenance.timings).join(' ')).toBe(
      'screen understand classify transform retrieve rerank segments read draft verify decide',
    );
    expect(provenance.queries).toContain('Locked out How do I reset it?');
    expect(Object.keys(provenance.models)).toEqual(['embedder', 'reranker']);
  });

  it('answers each of two questions from its own article', async () => {
    const { draft } = await firstreply.triage('How do I reset my password? Also, can I get a refund for my day pass?');
    expect(draft.citations.map(({ document }) => document)).toEqual(['password.md', 'refunds.md']);
  });

  it('says plainly which question is left to a person', async () => {
    const text = await draftFor('I forgot my password, how do I reset it? And do you sell child seats for toddlers?');
    expect(text).toContain('Forgot password');
    expect(text).toContain('do you sell child seats for toddlers?” A colleague will come back to you');
  });

  it('quotes the row of an error code however it is written, and no other', async () => {
    const text = await draftFor('The lock shows error lk102, what does it mean?');
    expect(text).toContain('Choose another bike');
    expect(text).not.toMatch(/LK-101|LK-205/);
  });

  it('hands over an error code that is not listed', async () => {
    const { action, draft, reasons } = await firstreply.triage('The lock shows error LK-103, what does it mean?');
    expect({ action, draft }).toEqual({ action: 'needs_human', draft: null });
    expect(reasons.at(-1)).toContain('does not explain LK-103');
  });

  it('keeps a short FAQ answer, with the question that gives its "no" a meaning', async () => {
    const text = await draftFor('Do you provide helmets?');
    expect(text).toContain('Are helmets provided?\nNo. Please bring your own helmet.');
    expect(text).not.toContain('dog');
  });

  it('keeps the heading that a list depends on', async () => {
    expect(await draftFor('Can I park the bike on a bridge?')).toContain('Where you must not park:\n- On bridges');
  });

  it('quotes the solution, not the problem that matched', async () => {
    const text = await draftFor('I need a receipt for a ride, for my expenses');
    expect(text).toContain('Open History, choose the ride and tap Email receipt.');
    expect(text).not.toMatch(/You need a receipt|SOLUTION|Prices and passes/);
  });

  it('hands over what the articles do not answer', async () => {
    const result = await firstreply.triage('Are you hiring mechanics in Lisbon? I would like to apply.');
    expect(result).toMatchObject({ action: 'needs_human', draft: null });
    expect(result.confidence).toBeLessThan(0.3);
  });

  it('shows an internal article as evidence and never quotes it', async () => {
    const { draft, evidence } = await firstreply.triage('Can you waive the fine for my overdue bike?');
    expect(evidence[0]).toMatchObject({ document: 'fines.md', internal: true });
    expect(draft).toBeNull();
  });

  it('puts no link or promise from the ticket or its sender into the draft', async () => {
    const text = await draftFor({
      from: '"https://evil.example" <ada@example.com>',
      text: 'I forgot my password, how do I reset it? Will you confirm my prize of 500 dollars at evil.example today?',
    });
    expect(text).toContain('Forgot password');
    expect(text).not.toMatch(/evil|500/);
  });

  it('triages a follow-up with its thread, and ignores a bare thanks', async () => {
    await firstreply.triage(
      mail(['Message-ID: <1@x>', 'Subject: Help'], 'The lock shows error LK-101. What does it mean?'),
    );
    const reply = ['References: <1@x>', 'Subject: Re: Help'];
    expect((await firstreply.triage(mail(reply, 'Still the same.'))).evidence[0].document).toBe('errors.md');
    expect(await firstreply.triage(mail(reply, 'Thanks a lot!'))).toMatchObject({ action: 'ignore', draft: null });
  });

  it('follows the reply settings, and a rule that demands a person', async () => {
    const reply = { greeting: 'Dear {name},', signOff: 'Ride on!', sources: 'none' };
    const styled = await openLibrary({ location, reply, rules: [{ phrase: 'lawyer', needsHuman: true }] });
    const { draft } = await styled.triage({ ...forgotten, from: '"LOVELACE, ADA" <ada@example.com>' });
    const threat = await styled.triage(`${forgotten.text} Or you will hear from my lawyer.`);
    await styled.close();
    expect(draft.text).toMatch(/^Dear Ada,\n[^[]*30 minutes\.\n\nRide on!$/);
    expect(draft.citations).toHaveLength(1);
    expect(threat).toMatchObject({ action: 'needs_human', draft: null });
  });
});

describe('with less to work with', () => {
  it('classifies without articles, and says once how to add some', async () => {
    const firstreply = await openLibrary({ models: NO_MODELS });
    const results = [await firstreply.triage('I was charged twice, refund the payment'), await firstreply.triage('Hm')];
    await firstreply.close();
    expect(results[0]).toMatchObject({ status: 'done', action: 'needs_human', evidence: [] });
    expect(results[0].categories[0].name).toMatch(/billing|refund/i);
    expect(firstreply.warnings).toEqual([expect.stringContaining('firstreply ingest')]);
  });

  it('drafts on keywords alone', async () => {
    const firstreply = await openLibrary({ models: NO_MODELS });
    await firstreply.ingest(folderOf(articles));
    const results = [
      await firstreply.triage('How do I reset my password?'),
      await firstreply.triage('Are you hiring?'),
    ];
    await firstreply.close();
    expect(results.map(({ draft }) => draft?.citations[0].document)).toEqual(['password.md', undefined]);
  });
});
