import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startChatServer } from '../support/chat-server.js';
import { anyLocation } from '../support/database.js';
import { folderOf, NO_MODELS, openLibrary } from '../support/library.js';

const DOUBLE_CHARGE =
  'Hello {{ticket.requester.first_name}},\n\nSorry! I have put that right, and [amount] is coming back to you.\n\nCheers,\nThe Crumb crew';
const PASSWORD =
  'No trouble! Choose "Forgot password" on the sign-in page, and we email you a link to reset your password.';
const STARTER = Array.from(
  { length: 12 },
  (_, day) =>
    `On day ${day + 1}, discard half of the sourdough starter and feed it with equal weights of flour and water.`,
).join('\n\n');

let firstreply;
let location;
beforeAll(async () => {
  location = await anyLocation();
  firstreply = await openLibrary({ location });
  await firstreply.ingest(
    folderOf({
      'password.md':
        '# Reset your password\n\nTo reset your password, choose "Forgot password" on the sign-in page. We email you a link.',
      'delivery.md': '# Delivery to Ireland\n\nWe deliver to Ireland. Delivery costs 9 euros and takes four days.',
      'gluten.md': '# Allergens\n\nAll of our flours contain gluten, except the rice flour.',
      'gifts.md': '# Gift cards\n\nA gift card is valid for two years.',
    }),
  );
  await firstreply.replies.add({
    title: 'Billing::Duplicate',
    text: DOUBLE_CHARGE,
    useWhen: 'I was charged twice for one order',
  });
  await firstreply.replies.add({ title: 'Forgotten password', text: PASSWORD });
  await firstreply.replies.add({ title: 'How to revive a sourdough starter', text: STARTER });
});
afterAll(() => firstreply.close());

const ask = (text) => firstreply.triage({ from: 'Ada Lovelace <ada@example.com>', text });

test('a reply that shares no word with the request goes word for word, with its citation and warnings', async () => {
  const { action, draft, warnings } = await ask('You charged my card twice for the same order.');
  expect(action).toBe('reply');
  expect(draft).toMatchObject({
    mode: 'saved',
    text: DOUBLE_CHARGE.replace('{{ticket.requester.first_name}}', 'Ada'),
    citations: [
      { n: 1, title: 'Billing::Duplicate', version: 1, quote: DOUBLE_CHARGE, start: 0, end: DOUBLE_CHARGE.length },
    ],
  });
  expect(warnings).toEqual(
    expect.arrayContaining([
      'Fill in before sending: [amount].',
      expect.stringMatching(/I have put that right.*do it before sending/),
    ]),
  );
});

test('a long reply goes whole', async () => {
  expect((await ask('How do I revive my sourdough starter?')).draft.text).toBe(
    `Hi Ada,\n\n${STARTER}\n\nBest regards,\nThe support team`,
  );
});

test('it wins over an article that answers too, and not over one that alone does', async () => {
  const both = await ask('How do I reset my password?');
  expect(both.draft).toMatchObject({ mode: 'saved', citations: [{ quote: PASSWORD }] });
  expect((await ask('Do you deliver to Ireland?')).draft).toMatchObject({ mode: 'extractive' });
});

test("another question gets the article's answer below it", async () => {
  const { draft } = await ask('How do I revive my sourdough starter? Also, how much does delivery to Ireland cost?');
  expect(draft.text).toContain(STARTER);
  expect(draft.text).toMatch(/9 euros.*\[2\]/);
  expect(draft.citations.map(({ n }) => n)).toEqual([1, 2]);
});

test('a request that none answers gets none', async () => {
  expect((await ask('Are you hiring bakers in Lisbon?')).draft).toBeNull();
});

test('a chat model chooses it by what it is for, and cannot reword it', async () => {
  const request = 'You charged my card twice for the same order.';
  const server = await startChatServer({
    queries: { questions: [request], paraphrases: [], general: request },
    draft: ({ sources }) => ({
      parts: [{ source: sources.find(({ title }) => title.includes('charged twice')).source, text: 'Have a voucher.' }],
      certainty: 'sure',
    }),
    classify: { category: null },
    verify: { notes: '', unsupported: [] },
  });
  const withChat = await openLibrary({ location, models: { ...NO_MODELS, chat: server.settings } });
  onTestFinished(() => Promise.all([withChat.close(), server.close()]));
  const { draft, provenance } = await withChat.triage({ from: 'Ada <ada@example.com>', text: request });
  expect(provenance.degraded).toEqual([]);
  expect(draft).toMatchObject({ mode: 'saved', text: DOUBLE_CHARGE.replace(/\{\{.*\}\}/, 'Ada') });
});
