import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { startEchoService } from './echo-service.js';
import { ADA, SECRET, startDesk, webhookFor } from './fakes/desk.js';
import { vendors } from './fakes/vendors.js';

const CATEGORY_TAG = 'firstreply-billing-refunds-cards';
const desks = await Promise.all(vendors.map(startDesk));
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
let service;

beforeAll(async () => {
  service = await startEchoService(desks);
});

afterAll(async () => {
  await service.close();
  for (const desk of desks) desk.close();
});

// The six run side by side, since much of their time is spent waiting out a back-off.
vi.setConfig({ maxConcurrency: desks.length });
describe.concurrent.each(desks.map((desk) => [desk.vendor.name, desk]))('%s', (name, desk) => {
  const { vendor } = desk;
  const it = (title, body) =>
    test(title, { concurrent: false }, () => body().finally(() => Object.assign(desk, { interfere: null })));

  const notify = (ticket, post, options?) => service.send(name, webhookFor(desk, ticket, post, options));
  const stored = (ticket) =>
    service.rows(
      `select t.id, t.subject, t.sender, t.text, t.thread, d.status as delivery, d.detail,
         array(select text from replies where ticket_id = t.id) as replies
       from tickets t left join deliveries d on d.ticket_id = t.id
       where t.account = $1 and t.origin ->> 'conversation' ~ $2 order by t.received_at`,
      name,
      `\\m${ticket.id}$`,
    );
  const settled = (ticket) =>
    eventually(async () => {
      const rows = await stored(ticket);
      expect(rows.map(({ delivery }) => delivery).join()).toMatch(/^(?:(?:done|skipped|failed),?)+$/);
      expect(rows.every(({ delivery }) => delivery)).toBe(true);
      return rows;
    });
  async function write(ticket, text, by = 'customer', more = {}) {
    expect(await notify(ticket, desk.post(ticket, by, text, more))).toBe(200);
  }
  async function triaged(text, ticket = desk.open()) {
    await write(ticket, text);
    await settled(ticket);
    return ticket;
  }
  const isWrite = ({ method, path }) => method !== 'GET' && path !== vendor.tokenPath;
  /** Refuses the first note, and runs `meanwhile` when the second attempt has begun and is looking for that note. */
  async function whileRetrying(ticket, text, meanwhile) {
    const lookingForNote = new Promise((resolve) => {
      let refused = false;
      desk.interfere = (request, response, next) => {
        if (refused) {
          desk.interfere = null;
          return resolve(next);
        }
        refused = isWrite(request);
        return refused ? response.status(503).end() : next();
      };
    });
    await write(ticket, text);
    const goOn = await lookingForNote;
    await meanwhile();
    goOn();
    return settled(ticket);
  }

  it('leaves the draft in a private note, and adds tags to those that are there', async () => {
    const ticket = await triaged('I was billed twice, für 20 €.', desk.open({ tags: ['vip'] }));

    const [row] = await stored(ticket);
    expect(row).toMatchObject({ subject: 'Charged twice', sender: ADA.email, text: 'I was billed twice, für 20 €.' });
    expect(desk.written(ticket)).toMatchObject([{ isPublic: false, text: expect.stringContaining(row.text) }]);
    expect(ticket.tags).toEqual(['vip', CATEGORY_TAG, 'firstreply-drafted', 'firstreply-priority-normal']);
  });

  it('says why a ticket needs a person, and what is closest', async () => {
    const ticket = await triaged('My lawyer will call.');

    expect(desk.written(ticket)[0].text).toMatch(/Needs a person.*My lawyer.*https:\/\/example.com\/terms/s);
    expect(ticket.tags).toContain('firstreply-needs-human');
  });

  it('refuses a wrong secret or none, and stores nothing', async () => {
    const ticket = desk.open();
    const post = desk.post(ticket, 'customer', 'Hello?');
    const { body, headers } = webhookFor(desk, ticket, post);

    expect(await notify(ticket, post, { secret: 'another' })).toBe(401);
    expect(await service.send(name, { method: 'POST', body, headers: {} })).toBe(401);
    if (name !== 'freshdesk') expect(await service.send(name, { method: 'POST', body: `${body} `, headers })).toBe(401);
    for (const minutes of vendor.signsTime ? [-6, 6] : []) {
      expect(await notify(ticket, post, { sentAt: new Date(Date.now() + minutes * 60_000) })).toBe(401);
    }
    expect(await stored(ticket)).toEqual([]);
  });

  it('answers a signed body that is no event with 400', async () => {
    const ticket = desk.open();
    const { headers } = webhookFor(desk, ticket, desk.post(ticket, 'customer', 'Hello?'));
    for (const body of ['{"id":', '[]']) {
      const signature = vendor.sign(body, SECRET, new Date());
      expect(await service.send(name, { method: 'POST', body, headers: { ...headers, ...signature } })).toBe(400);
    }
  });

  it('makes one ticket and one note of a repeated delivery, even once the subject is edited', async () => {
    const ticket = desk.open();
    const post = desk.post(ticket, 'customer', 'Where is my refund?');
    await Promise.all([notify(ticket, post), notify(ticket, post)]);
    await settled(ticket);
    ticket.subject = 'Refund';

    expect(await notify(ticket, post)).toBe(200);
    expect(await stored(ticket)).toHaveLength(1);
    expect(desk.written(ticket)).toHaveLength(1);
  });

  it("records an agent's reply, and triages neither that nor any note", async () => {
    const ticket = await triaged('Where is my refund?');

    expect(await notify(ticket, desk.written(ticket)[0])).toBe(200);
    await write(ticket, 'Ask finance.', 'agent', { isPublic: false });
    if (vendor.hasBots) await write(ticket, 'We got your message.', 'bot');
    await write(ticket, 'It left us today.', 'agent');

    expect(await stored(ticket)).toMatchObject([{ replies: ['It left us today.'] }]);
  });

  it('triages only the answer in a conversation that an agent began', async () => {
    const ticket = desk.open();
    await write(ticket, 'Your card has expired.', 'agent');
    await triaged('How do I change it?', ticket);

    expect(await stored(ticket)).toMatchObject([{ text: 'How do I change it?' }]);
  });

  it('sets the priority, raises its own for a follow-up, and never lowers it', async () => {
    const ticket = await triaged('This is high.');
    expect(ticket.priority).toBe(vendor.priorities?.high);

    await triaged('Now it is urgent.', ticket);
    await triaged('One more thing, quite low.', ticket);

    expect(ticket.priority).toBe(vendor.priorities?.urgent);
    expect(ticket.tags.filter((tag) => /priority/.test(tag)).join()).toBe(
      'firstreply-priority-high,firstreply-priority-urgent',
    );
    expect(new Set((await stored(ticket)).map(({ thread }) => thread)).size).toBe(1);
  });

  if (vendor.priorities) {
    it('keeps a priority that a person set, before or after ours', async () => {
      const { chosen, initial } = vendor.priorities;
      const before = await triaged('This is urgent.', desk.open({ priority: chosen }));
      const after = await triaged('This is high.');
      after.priority = initial;
      await triaged('Now it is urgent.', after);

      expect([before.priority, after.priority]).toEqual([chosen, initial]);
    });
  }

  it('keeps what a customer wrote as text', async () => {
    const markup = '<img src=x onerror=alert(1)> &amp; \\<b>b</b> ![i](https://example.com/i) [@a](mention://user/1/a)';
    const ticket = await triaged(`${markup} {{contact.email}} {{{a}}} {% if a %} \`{% endraw %}\``);

    const [{ text, elements }] = desk.written(ticket);
    expect(text).toContain(markup);
    expect(text).toMatch(/\{ ?\{contact.email\}\} \{ ?\{ ?\{a\}\}\} \{ ?% if a %\} `\{ ?% endraw %\}`/);
    expect(elements.filter((element) => !['p', 'b', 'strong', 'ul', 'li'].includes(element))).toEqual([]);
  });

  it("waits as long as a 429 says, in this vendor's header", async () => {
    const ticket = desk.open();
    let refusedAt = 0;
    desk.interfere = (request, response, next) => {
      if (refusedAt || !isWrite(request)) return next();
      refusedAt = Date.now();
      // Longer than the first back-off, and much shorter than the wait when no header is understood.
      response.status(429).set(vendor.rateLimit(3)).end();
    };
    await triaged('Where is my refund?', ticket);

    const wait = desk.calls.find(({ at }) => at > refusedAt).at - refusedAt;
    expect(wait).toBeGreaterThanOrEqual(2900);
    expect(wait).toBeLessThan(55_000);
    expect(desk.written(ticket)).toHaveLength(1);
  });

  if (vendor.tokenPath) {
    it('keeps its token until that expires, and then gets another', async () => {
      const logins = () => desk.calls.filter(({ path }) => path === vendor.tokenPath).length;
      await triaged('Where is my refund?');
      const before = logins();
      await triaged('Where is my refund?');
      desk.expireToken();

      expect(desk.written(await triaged('Where is my refund?'))).toHaveLength(1);
      expect(logins()).toBe(before + 1);
    });
  }

  it('does not post a note again when the answer to it was lost', async () => {
    const ticket = desk.open();
    desk.interfere = (request, response, next) => {
      if (isWrite(request) && desk.written(ticket).length === 0) response.end = () => request.socket.destroy();
      next();
    };
    await triaged('Where is my refund?', ticket);

    expect(desk.written(ticket)).toHaveLength(1);
    expect(ticket.tags).toContain('firstreply-drafted');
  });

  it('does not post a draft that a newer message has overtaken, even in mid-delivery', async () => {
    const ticket = desk.open();
    const rows = await whileRetrying(ticket, 'Where is my refund? This is high.', () =>
      write(ticket, 'And how do I export?'),
    );

    expect(rows.map(({ delivery }) => delivery)).toEqual(['skipped', 'done']);
    expect(desk.written(ticket)).toMatchObject([{ text: expect.stringContaining('how do I export') }]);
    expect(ticket.tags).toContain('firstreply-priority-high');
  });

  it("does not post a draft that an agent's reply has overtaken, even in mid-delivery", async () => {
    const ticket = desk.open();
    const rows = await whileRetrying(ticket, 'Where is my refund?', () => write(ticket, 'It left us today.', 'agent'));

    expect(rows).toMatchObject([{ delivery: 'skipped' }]);
    expect(desk.written(ticket)).toEqual([]);
    expect(ticket.tags).not.toContain('firstreply-drafted');
  });

  it('gives up visibly on a ticket that can no longer be changed', async () => {
    desk.interfere = (request, response, next) => (isWrite(request) ? response.status(422).json(request.body) : next());
    const [{ delivery, detail }] = await stored(await triaged('Where is my refund?'));

    expect(delivery).toBe('failed');
    expect(detail).toMatch(/422.*closed/);
    expect(detail).not.toContain('refund');
  });
});
