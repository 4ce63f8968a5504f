import { afterAll, beforeAll, expect, it } from 'vitest';
import { replySchema } from '../../src/config/reply.js';
import { writeLetter } from '../../src/drafting/letter/letter.js';
import { folderOf, NO_MODELS, openLibrary } from '../support/library.js';

let firstreply;
beforeAll(async () => {
  firstreply = await openLibrary({ models: NO_MODELS, minConfidence: 0.05 });
  const article = '# Saddle height\n\nTo change the saddle height, open the lever.[1] Press [2] and read `height[0]`.';
  await firstreply.ingest(folderOf({ 'saddle.md': article }));
});
afterAll(() => firstreply.close());

it('opens to suit the tone', async () => {
  const calm = await firstreply.triage('How do I change the saddle height?');
  const angry = await firstreply.triage('This is outrageous. How do I change the saddle height?');
  expect(calm.draft.text).toMatch(/^Hi,\n\nThanks for getting in touch/);
  expect(angry.draft.text).toMatch(/^Hi,\n\nI’m sorry/);
  expect(calm.holdingReply).toBeNull();
});

it("keeps an article's own marks from passing for citations, and leaves its code alone", async () => {
  const { draft } = await firstreply.triage('How do I change the saddle height?');
  expect(draft.text).toContain('open the lever. Press (2) and read height[0]. [1]');
});

it.each([
  ['Do you sell kayaks?', /look into your question/],
  ['My kayak is not working. I have already tried restarting it, with no luck.', /already tried.*when it began/s],
  ['Ich möchte mein Abonnement kündigen. Bitte erstatten Sie mir den Betrag.', /^Hallo,.*Ihr Anliegen.*Grüße/s],
])('gives "%s" a holding reply that suits it', async (text, expected) => {
  expect(await firstreply.triage(text)).toMatchObject({ draft: null, holdingReply: expect.stringMatching(expected) });
});

it('writes nothing to a message that closes its thread, and ignores it only if it is mere thanks', async () => {
  const nothing = { requestType: 'closing', draft: null, holdingReply: null };
  const solved = { subject: 'Re: Saddle height', text: 'Never mind, I found it. You can close this.' };
  expect(await firstreply.triage(solved)).toMatchObject({ ...nothing, action: 'needs_human' });
  expect(await firstreply.triage('Thank you!')).toMatchObject({ ...nothing, action: 'ignore' });
});

it('numbers an article once, and says once that something is left', () => {
  const chunk = { documentId: 7, document: 'a', version: 1, title: 'Doors', url: null, start: 0, end: 17 };
  const member = { chunk: { ...chunk, text: 'Open it. Walk in.' } };
  const segment = { best: member, members: [member] };
  const statements = [
    { text: 'Open it.', start: 0, end: 8, segment },
    { text: 'Walk in.', start: 9, end: 17, segment },
  ];
  const body = { mode: 'extractive', language: 'en', statements, open: ['Is it red?', 'Is it tall?', null] };
  const { draft } = writeLetter(body, { firstName: null, tone: 'neutral' }, replySchema.parse({}));
  expect(draft.text).toContain('Source:\n[1] Doors\n');
  expect(draft.citations.map(({ n, quote }) => [n, quote])).toEqual([
    [1, 'Open it.'],
    [1, 'Walk in.'],
  ]);
  expect(draft.text.match(/A colleague/g)).toHaveLength(1);
});
