import { beforeAll, describe, expect, test } from 'vitest';
import { contentOf, textOf } from '../../src/messages/body.js';
import { leavesOf, readMime } from '../../src/messages/mime.js';
import { anyLocation } from '../support/database.js';
import { dovecotAvailable, mail, newAccount } from '../support/dovecot.js';
import { imapProxy } from '../support/imap-proxy.js';
import { entry, openDesk, question, stock } from './desk.js';

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000);

describe.skipIf(!dovecotAvailable)('drafts in a mailbox', () => {
  let location;
  beforeAll(async () => {
    location = await stock(await anyLocation());
  });

  async function setUp(options = {}) {
    const account = newAccount();
    return { account, desk: await openDesk(location, [entry(account, options)]) };
  }
  const deliveryOf = async (desk, { id }) =>
    (await desk.query('select status, detail from deliveries where ticket_id = $1', [id]))[0];

  test.each([false, true])('a request to act is labelled, with draftHoldingReplies %s', async (draftHoldingReplies) => {
    const account = newAccount();
    const desk = await openDesk(location, [entry(account)], { reply: { draftHoldingReplies } });
    await account.put(question({ subject: 'Kayak', text: 'Please cancel my order.' }));
    const { results } = await desk.poll();
    await desk.poll();

    expect(results[0]).toMatchObject({ draft: null, holdingReply: expect.stringContaining('your request') });
    expect((await account.read('INBOX'))[0].flags).toEqual(
      expect.arrayContaining(['firstreply-must-act', 'firstreply-warning']),
    );
    const drafts = await account.read('Drafts');
    expect(drafts).toHaveLength(Number(draftHoldingReplies));
    for (const { source } of drafts) expect(String(source)).not.toContain('must act');
  });

  test('a question gets one threaded draft in text and HTML, and stays unread', async () => {
    const { account, desk } = await setUp({ from: 'Acme Support <help@acme.example>' });
    await account.put(
      question({
        id: '<second@customer.example>',
        subject: 'RE: Re: =?utf-8?q?Reset_password_f=C3=BCr_Zo=C3=AB?=',
        References: '<first@customer.example>',
        'Reply-To': '"Lovelace, Ada" <ada@home.example>',
      }),
    );
    const { results } = await desk.poll();
    expect(await desk.poll()).toEqual({ results: [], failures: [], undelivered: 0 });

    const [draft, ...others] = await account.read('Drafts');
    expect(others).toEqual([]);
    expect(draft).toMatchObject({
      flags: ['\\Draft', '\\Seen'],
      subject: 'Re: Reset password für Zoë',
      from: [{ name: 'Acme Support', address: 'help@acme.example' }],
      to: [{ name: 'Lovelace, Ada', address: 'ada@home.example' }],
      inReplyTo: '<second@customer.example>',
      messageId: `<${results[0].id}@acme.example>`,
    });
    expect(draft.source).toMatch(/^References: <first@customer.example>\s+<second@customer.example>/m);
    const mime = await readMime(Buffer.from(draft.source));
    const [text, html] = leavesOf(mime);
    expect(contentOf(mime).files).toEqual([]);
    expect(textOf(text).trim()).toBe(results[0].draft.text.trim());
    expect(String(html.body)).toContain('<a href="https://acme.example/reset?from=help&#38;v=2">');
    expect((await account.read())[0].flags).not.toContain('\\Seen');
  });

  test('a subject cannot add a header, and a message with no id or subject gets a draft', async () => {
    const { account, desk } = await setUp();
    await account.put([
      question({ subject: '=?utf-8?q?Reset_password=0D=0ABcc:_eve@other.example?=' }),
      question({ id: '', subject: '' }),
    ]);
    await desk.poll();
    const drafts = await account.read('Drafts');
    expect(drafts.map(({ bcc }) => bcc)).toEqual([undefined, undefined]);
  });

  test('a deleted draft does not come back, even when its message is read again', async () => {
    const { account, desk } = await setUp();
    await account.put(question());
    await desk.poll();
    await account.remove([1], 'Drafts');
    await account.copy([1], 'INBOX', 'INBOX');
    await desk.poll({ since: 'all' });
    expect(await account.count('Drafts')).toBe(0);
  });

  test('one message delivered twice is one ticket, and two messages with one Message-ID are two', async () => {
    const { account, desk } = await setUp();
    const twice = question();
    const id = '<shared@customer.example>';
    await account.put([twice, `Received: by relay.example\r\n${twice}`, question({ id }), question({ id })]);
    expect((await desk.poll()).results).toHaveLength(3);
    expect(await account.count('Drafts')).toBe(3);
  });

  test('the first run takes recent mail only; later, whatever arrives and whatever a wider `since` reaches', async () => {
    const { account, desk } = await setUp();
    const subjects = async (options) => (await desk.poll(options)).results.map(({ subject }) => subject);
    await account.put(question({ subject: 'yesterday' }), { date: daysAgo(1) });
    await account.put(question({ subject: 'last month' }), { date: daysAgo(20) });
    await account.put(question({ subject: 'years ago' }), { date: daysAgo(900) });
    expect(await subjects()).toEqual(['yesterday']);
    await account.put(question({ subject: 'dragged in' }), { date: daysAgo(400) });
    expect(await subjects()).toEqual(['dragged in']);
    expect(await subjects({ since: '30d' })).toEqual(['last month']);
  });

  test('a narrow `since` on the first run is not undone by the next', async () => {
    const { account, desk } = await setUp();
    await account.put(question(), { date: daysAgo(4) });
    await desk.poll({ since: '1d' });
    expect((await desk.poll()).results).toEqual([]);
  });

  test('a dry run changes nothing, and leaves the mail to the next real run', async () => {
    const { account, desk } = await setUp({ show: 'folders' });
    await account.put(question());
    const state = async () => [await account.read(), await account.folders(), await account.count('Drafts')];
    const before = await state();
    const [previewed] = (await desk.poll({ dryRun: true })).results;
    expect(await state()).toEqual(before);
    expect((await desk.poll()).results.map(({ draft }) => draft.text)).toEqual([previewed.draft.text]);
    expect(await account.count('Drafts')).toBe(1);
  });

  test('no draft where a colleague has replied or is writing; a forward or an automatic answer is no reply', async () => {
    const { account, desk } = await setUp();
    const ask = (name) => question({ id: `<${name}@c.example>` });
    const reply = (name, fields = {}) => mail({ from: account.user, 'In-Reply-To': `<${name}@c.example>`, ...fields });
    await account.put(ask('flagged'), { flags: ['\\Answered'] });
    await account.put(['sent', 'writing', 'forwarded', 'acknowledged'].map(ask));
    await desk.intake();
    await account.put(reply('writing', { id: '<mine@acme.example>' }), { folder: 'Drafts' });
    await account.put(
      [
        reply('sent'),
        reply('forwarded', { subject: 'Fwd: Reset password' }),
        reply('acknowledged', { 'Auto-Submitted': 'auto-replied' }),
      ],
      { folder: 'Sent' },
    );
    await desk.app.tickets.drain();

    const ours = (await account.read('Drafts')).filter(({ messageId }) => messageId !== '<mine@acme.example>');
    expect(ours.map(({ inReplyTo }) => inReplyTo).sort()).toEqual([
      '<acknowledged@c.example>',
      '<forwarded@c.example>',
    ]);
  });

  test("a colleague's reply with the mailbox in copy is the answer; a colleague's own question is a request", async () => {
    const { account, desk } = await setUp();
    const colleague = { from: 'grace@acme.example', 'In-Reply-To': '<copied@c.example>' };
    await account.put([
      question({ from: 'ada@c.example', id: '<copied@c.example>' }),
      mail({ ...colleague, To: 'ada@c.example', Cc: account.user, text: 'I have reset your password.' }),
      question({ ...colleague, id: '<internal@acme.example>', 'In-Reply-To': '<news@acme.example>' }),
    ]);
    expect((await desk.poll()).results.map(({ kind }) => kind).sort()).toEqual(['own', 'request', 'request']);
    expect(await account.read('Drafts')).toMatchObject([{ inReplyTo: '<internal@acme.example>' }]);
    expect(await desk.query('select text from replies')).toContainEqual({ text: 'I have reset your password.' });
  });

  test('an oversized or unfetchable message is set aside with its reason, and the rest go on', async () => {
    const account = newAccount();
    const proxy = await imapProxy(account.port, {
      response: (text) => text.replace(/(\* 1 FETCH [^\r]*RFC822\.SIZE )\d+/, '$160000000'),
      command(text, link) {
        const [, tag] = /^(\S+) UID FETCH (?:2 \(BODY\.PEEK\[\]|\S*2\S* .*ENVELOPE)/.exec(text) ?? [];
        return tag ? void link.answer(`${tag} NO The requested message could not be converted.\r\n`) : text;
      },
    });
    const desk = await openDesk(location, [entry(account, { via: proxy.port })]);
    await account.put([question({ subject: 'Huge' }), question({ subject: 'Meeting' }), question()]);
    expect((await desk.poll()).results).toMatchObject([
      { subject: 'Huge', status: 'failed', error: expect.stringContaining('50 MB') },
      { subject: 'Meeting', status: 'failed', error: expect.stringContaining('could not be converted') },
      { status: 'done', action: 'reply' },
    ]);
    proxy.close();
  });

  test('several mailboxes each get their own drafts, and one that fails does not stop the others', async () => {
    const [broken, first, second] = [newAccount(), newAccount(), newAccount()];
    const message = question();
    await Promise.all([first.put(message), second.put([message, question()])]);
    const desk = await openDesk(location, [entry(broken, { folder: 'Suport' }), entry(first), entry(second)]);
    const { failures } = await desk.poll();
    expect(failures).toEqual([expect.stringMatching(/has no folder "Suport"\. Create it, or use one of: INBOX/)]);
    expect([await first.count('Drafts'), await second.count('Drafts')]).toEqual([1, 2]);
    expect((await desk.app.mailboxes.health()).map(({ error }) => error)).toEqual([failures[0], null, null]);
  });

  test('a mailbox that is routed to a collection does not answer from another', async () => {
    const { account, desk } = await setUp({ collections: ['partners'] });
    for (const collection of ['partners', 'shops']) {
      const text = `To claim a commission, write to the ${collection} desk.`;
      const article = { key: collection, title: 'Claim a commission', url: null, format: 'text', type: 'text', text };
      await desk.app.knowledge.ingestArticles(collection, [article], { collection });
    }
    await account.put(question({ subject: 'Commission', text: 'How do I claim a commission?' }));
    const [{ evidence }] = (await desk.poll()).results;
    const found = evidence.map(({ document }) => document);
    expect([found.includes('partners'), found.includes('shops')]).toEqual([true, false]);
  });

  describe('when the connection is lost at the APPEND', () => {
    async function interrupted(when) {
      const account = newAccount();
      let armed = true;
      const cutAt = (pattern) => (text, link) => {
        if (!armed || !pattern.test(text)) return text;
        armed = false;
        link.cut();
      };
      const proxy = await imapProxy(
        account.port,
        when === 'before' ? { command: cutAt(/ APPEND /) } : { response: cutAt(/APPENDUID/) },
      );
      await account.put(question());
      const desk = await openDesk(location, [entry(account, { via: proxy.port })]);
      const { results, undelivered } = await desk.poll();
      expect(undelivered).toBe(1);
      async function retry() {
        await desk.app.tickets.retry(results[0].id);
        await desk.poll();
        const delivery = await deliveryOf(desk, results[0]);
        proxy.close();
        return { ...delivery, drafts: await account.count('Drafts') };
      }
      return { account, retry };
    }

    test('a draft that never arrived is appended, whatever else was saved meanwhile', async () => {
      const { account, retry } = await interrupted('before');
      await account.put(mail(), { folder: 'Drafts' });
      expect(await retry()).toMatchObject({ status: 'done', drafts: 2 });
    });

    test('a draft that arrived is not appended again', async () => {
      const { retry } = await interrupted('after');
      expect(await retry()).toMatchObject({ status: 'done', drafts: 1 });
    });

    test('a draft that arrived and was deleted does not come back', async () => {
      const { account, retry } = await interrupted('after');
      await account.remove([1], 'Drafts');
      expect(await retry()).toMatchObject({ status: 'skipped', detail: expect.stringContaining('deleted'), drafts: 0 });
    });

    test('a draft that arrived and was edited is not replaced', async () => {
      const { account, retry } = await interrupted('after');
      await account.put(mail({ text: 'In my own words' }), { folder: 'Drafts' });
      await account.remove([1], 'Drafts');
      expect(await retry()).toMatchObject({ drafts: 1 });
      expect((await account.read('Drafts'))[0].source).toContain('In my own words');
    });
  });
});
