import { afterEach, describe, expect, test, vi } from 'vitest';
import { parseMessage } from '../../src/messages/parse.js';
import { quickTriager } from '../support/tickets.js';
import { connect } from './connect.js';
import { chatwoot } from './fakes/chatwoot.js';
import { SECRET } from './fakes/desk.js';
import { freshdesk } from './fakes/freshdesk.js';
import { helpscout } from './fakes/helpscout.js';
import { intercom } from './fakes/intercom.js';
import { zammad } from './fakes/zammad.js';
import { zendesk } from './fakes/zendesk.js';

const request = (body, headers = {}, query = '') => ({
  body: Buffer.from(JSON.stringify(body)),
  headers: Object.fromEntries(new Headers(headers)),
  query: new URLSearchParams(query),
});

async function messagesIn({ receivers: [receiver] }, { event, headers }) {
  const { messages = [] } = await receiver.parse(request(event, headers));
  return Promise.all(messages.map(({ raw }) => parseMessage(raw)));
}

async function deliver({ deliverers: [deliverer] }, conversation, progress = {}) {
  const { triage } = await quickTriager({ message: { kind: 'request', subject: 'Urgent' } });
  const result = { ...triage, id: 'ticket-id', status: 'done' };
  const save = async (steps) => Object.assign(progress, steps);
  const threadSince = async () => ({ overtaken: false, answered: false });
  const { signal } = new AbortController();
  return deliverer.deliver({ result, origin: { conversation }, threadSince, progress, save, signal });
}

afterEach(() => vi.useRealTimers());

// Computed with openssl, so that a mistake made in both the product and the loopback helpdesks still shows.
test.each([
  [
    zendesk,
    {
      'X-Zendesk-Webhook-Signature': '3JjXun1mC5giA1/UrFZ5K9cqTAizPw9VNdmGNnDctUA=',
      'X-Zendesk-Webhook-Signature-Timestamp': '2026-01-01T00:00:00Z',
    },
  ],
  [helpscout, { 'X-HelpScout-Signature': 'KXKwPLLfCPipELm0QmECWGCPfUI=' }],
  [
    chatwoot,
    {
      'X-Chatwoot-Signature': 'sha256=f61bd58f7648cec66407a3cb1013839ed2f4d6bf954af805f74bed6fbe62b0fc',
      'X-Chatwoot-Timestamp': '1767225600',
    },
  ],
  [intercom, { 'X-Hub-Signature': 'sha1=2972b03cb2df08f8a910b9b442610258608f7d42' }],
])('a known signature passes for $name', async (vendor, headers) => {
  const env = { [`FIRSTREPLY_${vendor.name.toUpperCase()}_WEBHOOK_SECRET`]: 'test-secret' };
  const [receiver] = (await connect(vendor, { env })).receivers;
  vi.setSystemTime('2026-01-01T00:04:00Z');

  expect([1, 2].map((id) => receiver.verify(request({ id }, headers)))).toEqual([true, false]);
});

test.each([
  [zendesk, { event: { type: 'zen:event-type:ticket.tags_changed' } }],
  [helpscout, { event: {}, headers: { 'X-HelpScout-Event': 'helpscout.test' } }],
  [chatwoot, { event: { event: 'conversation_updated' } }],
  [zammad, { event: { ticket: { id: 1 }, article: {} } }],
  [intercom, { event: { topic: 'ping', data: { item: { type: 'ping' } } } }],
])('another event of $name is let pass', async (vendor, event) => {
  expect(await messagesIn(await connect(vendor), event)).toEqual([]);
});

describe('Zendesk', () => {
  test('both events of a new ticket are one message', async () => {
    const helpdesk = await connect(zendesk);
    const ticket = helpdesk.desk.open();
    const post = helpdesk.desk.post(ticket, 'customer', 'Where is my refund?');
    const created = await messagesIn(helpdesk, zendesk.event(ticket, post, 'created'));

    expect(created).toHaveLength(1);
    expect(await messagesIn(helpdesk, zendesk.event(ticket, post))).toEqual(created);
  });

  test("a ticket that an agent created is not a customer's message", async () => {
    const helpdesk = await connect(zendesk);
    const ticket = helpdesk.desk.open();
    const post = helpdesk.desk.post(ticket, 'agent', 'Your card has expired.');

    expect(await messagesIn(helpdesk, zendesk.event(ticket, post, 'created'))).toEqual([]);
  });

  test('a message is kept when its sender cannot be looked up', async () => {
    const helpdesk = await connect(zendesk);
    const ticket = helpdesk.desk.open();
    helpdesk.desk.interfere = () => {};
    const event = zendesk.event(ticket, helpdesk.desk.post(ticket, 'customer', 'Where is my refund?'));

    expect(await messagesIn(helpdesk, event)).toMatchObject([{ from: null, text: 'Where is my refund?' }]);
    expect(helpdesk.warnings).toEqual([expect.stringContaining('no answer in time')]);
  });

  test('what a person changes between our read and our write stays', async () => {
    const helpdesk = await connect(zendesk);
    const ticket = helpdesk.desk.open();
    const progress = {};
    helpdesk.desk.interfere = ({ body }, _response, next) => {
      if (body?.ticket?.tags && !ticket.priority)
        Object.assign(ticket, { tags: ['vip'], priority: 'low', revision: 9 });
      next();
    };

    await expect(deliver(helpdesk, ticket.id, progress)).rejects.toThrow('409');
    await deliver(helpdesk, ticket.id, progress);
    expect(ticket).toMatchObject({ priority: 'low', tags: ['vip', 'firstreply-billing', 'firstreply-drafted'] });
  });
});

describe('Freshdesk', () => {
  test('the newest message is found behind pages of history', async () => {
    const helpdesk = await connect(freshdesk);
    const ticket = helpdesk.desk.open();
    for (let count = 1; count <= 203; count++)
      helpdesk.desk.post(ticket, count % 2 ? 'customer' : 'agent', `No. ${count}`);

    expect(await messagesIn(helpdesk, freshdesk.event(ticket))).toMatchObject([{ text: 'No. 203' }]);
  });

  test('a ticket id cannot name another path', async () => {
    const helpdesk = await connect(freshdesk);

    await expect(messagesIn(helpdesk, { event: { ticket_id: '../agents/me' } })).rejects.toThrow('Expected an id');
    expect(helpdesk.desk.calls).toEqual([]);
  });
});

test('Help Scout is asked for the threads that its webhook leaves out', async () => {
  const helpdesk = await connect(helpscout);
  const ticket = helpdesk.desk.open();
  const { event, headers } = helpscout.event(ticket, helpdesk.desk.post(ticket, 'customer', 'Where is my refund?'));

  const messages = await messagesIn(helpdesk, { event: { ...event, _embedded: undefined }, headers });
  expect(messages).toMatchObject([{ text: 'Where is my refund?', from: { name: 'Ada Example' } }]);
});

describe('Chatwoot', () => {
  test('a version that signs nothing may put the secret in the URL', async () => {
    const [receiver] = (await connect(chatwoot)).receivers;
    const passes = (secret) => receiver.verify(request({}, {}, `secret=${secret}`));

    expect([SECRET, 'another', ''].map(passes)).toEqual([true, false, false]);
  });

  test('a 429 that names no time is left alone for a minute', async () => {
    const helpdesk = await connect(chatwoot);
    helpdesk.desk.interfere = (_request, response) => response.status(429).end();

    await expect(deliver(helpdesk, '3/1')).rejects.toMatchObject({ name: 'RetryLater', seconds: 60 });
    await expect(deliver(helpdesk, '3/2')).rejects.toMatchObject({ name: 'RetryLater' });
    expect(helpdesk.desk.calls).toHaveLength(1);
  });

  test('a priority that went through before a failure is still known as ours', async () => {
    const helpdesk = await connect(chatwoot);
    const ticket = helpdesk.desk.open();
    const progress = {};
    helpdesk.desk.interfere = ({ path }, response, next) => (/labels/.test(path) ? response.status(502).end() : next());
    await expect(deliver(helpdesk, `3/${ticket.id}`, progress)).rejects.toThrow('502');

    helpdesk.desk.interfere = null;
    await deliver(helpdesk, `3/${ticket.id}`, progress);
    expect(ticket).toMatchObject({ priority: 'urgent', tags: expect.arrayContaining(['firstreply-priority-urgent']) });
  });
});

test("Intercom's newer plain text keeps its lines and brackets", async () => {
  const source = { subject: '', body: 'It fails:\nexpected <id>', author: { type: 'lead', email: '' } };
  const event = { topic: 'conversation.user.created', data: { item: { id: '1', source } } };

  expect(await messagesIn(await connect(intercom), { event })).toMatchObject([{ text: source.body, from: null }]);
});
