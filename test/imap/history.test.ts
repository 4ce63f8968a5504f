import { describe, expect, onTestFinished, test } from 'vitest';
import { forget } from '../../src/tickets/erasure/forget.js';
import { callCli } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { dovecotAvailable, mail, newAccount } from '../support/dovecot.js';
import { imapProxy } from '../support/imap-proxy.js';
import { entry, openDesk, stock } from './desk.js';

const on = (day) => new Date(Date.UTC(2023, 2, day));
const asks = (name, text, more = {}) => mail({ id: `<${name}@x>`, from: `${name}@customer.example`, text, ...more });
const answers = (name, text, more = {}) =>
  mail({ from: 'jo@acme.example', To: `${name}@customer.example`, 'In-Reply-To': `<${name}@x>`, text, ...more });

async function open(account, options = {}, location = undefined) {
  const desk = await openDesk(location ?? (await anyLocation()), [entry(account, options)]);
  const { mailboxes } = desk.app;
  return { ...desk, learn: () => mailboxes.learn(mailboxes.named(account.user)[0]) };
}

describe.skipIf(!dovecotAvailable)('learning from a mailbox', () => {
  test('pairs each request in any folder with its first reply, and leaves the mailbox as it was', async () => {
    const account = newAccount();
    for (const folder of ['Billing', 'Old', 'Junk']) await account.create(folder).catch(() => {});
    const put = (folder, day, ...messages) => account.put(messages, { folder, date: on(day) });
    await put('INBOX', 1, asks('ada', 'Where is my bike?'), asks('news', 'Away', { 'Auto-Submitted': 'auto-replied' }));
    await put('INBOX', 2, asks('ada', 'Hello?', { id: '<again@x>', 'In-Reply-To': '<ada@x>' }), asks('di', 'Anyone?'));
    await put('Billing', 3, asks('bo', 'Send my invoice'));
    await put('Old', 3, asks('bo', 'Send my invoice'), answers('bo', 'It is under Billing.'));
    await put('Junk', 3, asks('spam', 'Cheap watches'));
    await put('Sent', 1, mail({ id: '<order@us>', from: account.user, To: 'cy@customer.example', text: 'Your order' }));
    await put('Old', 4, asks('cy', 'Wrong colour', { 'In-Reply-To': '<order@us>' }));
    await put(
      'Sent',
      2,
      answers('ada', 'We got your message.', { 'Auto-Submitted': 'auto-replied' }),
      answers('ada', 'Can you look at this?', { To: 'depot@acme.example' }),
      answers('ada', 'Yours, I think', { subject: 'Fwd: Help', To: 'post@courier.example' }),
    );
    await put('Sent', 6, answers('ada', 'Did it come?'), answers('cy', 'We will swap it.'));
    await put('Sent', 5, answers('ada', 'See https://acme.example/track', { 'In-Reply-To': '<again@x>' }));
    const contents = async () =>
      Promise.all((await account.folders()).map(async (it) => [it, await account.count(it)]));
    const before = [await contents(), await account.read()];

    const { learn, query, app } = await open(account);
    expect(await learn()).toMatchObject({ added: 4, withReply: 3, withLink: 1, missing: [], problems: [] });
    expect(await query('select text, reply, category, received_at as date from examples order by ref')).toEqual([
      { text: 'Where is my bike?', reply: 'See https://acme.example/track', category: null, date: on(1) },
      { text: 'Send my invoice', reply: 'It is under Billing.', category: 'Billing', date: on(3) },
      { text: 'Wrong colour', reply: 'We will swap it.', category: null, date: on(4) },
      { text: 'Anyone?', reply: null, category: null, date: on(2) },
    ]);
    expect([await contents(), await account.read()]).toEqual(before);
    expect(await query('select from tickets')).toEqual([]);

    await put('Sent', 7, answers('di', 'Here we are.'));
    await forget(app.database, 'ada@customer.example');
    expect(await learn()).toMatchObject({ added: 0, updated: 1, unchanged: 2, forgotten: 1, withReply: 3 });
  });

  test('goes on after a lost connection, and downloads nothing twice that it had stored', async () => {
    const account = newAccount();
    const names = Array.from({ length: 60 }, (_, at) => `customer${at}`);
    await account.put([
      ...names.map((it) => asks(it, `I am ${it}`)),
      asks('news', 'Away', { 'Auto-Submitted': 'auto-replied' }),
    ]);
    await account.put(
      names.map((name) => answers(name, `Hello ${name}`)),
      { folder: 'Sent' },
    );
    let downloads = 0;
    const proxy = await imapProxy(account.port, {
      command: (text, link) => (text.includes('BODY.PEEK[]') && ++downloads === 105 ? link.cut() : text),
    });
    onTestFinished(proxy.close);
    const { learn, query } = await open(account, { via: proxy.port });

    await expect(learn()).rejects.toThrow('goes on from where this one stopped');
    expect(await learn()).toMatchObject({ added: 11, unchanged: 49, withReply: 60 });
    expect(downloads).toBe(105 + 22);
    expect(await query(`select from examples where reply = replace(text, 'I am', 'Hello')`)).toHaveLength(60);
  });

  test('a reply counts once, through its ticket, whether the mail is learnt before or after it is polled', async () => {
    const account = newAccount();
    const { learn, poll, query } = await open(account, {}, await stock(await anyLocation()));
    await account.put(asks('ada', 'Where is my bike?'));
    await account.put(answers('ada', 'On its way.'), { folder: 'Sent' });
    await learn();
    await account.put(asks('bo', 'How do I reset my password?'));
    const { results } = await poll();
    await account.put(answers('bo', results.find(({ from }) => from.startsWith('bo')).draft.text), { folder: 'Sent' });
    await poll();
    await learn();
    expect(await query('select sender, reply_weight from examples where reply is not null order by 1')).toEqual([
      { sender: 'ada@customer.example', reply_weight: 1 },
      { sender: 'bo@customer.example', reply_weight: 0.1 },
    ]);
  });

  test('the command says what it learnt, what was missing, and what it cannot read', async () => {
    const account = newAccount();
    await account.put(asks('ada', 'Where is my bike?'));
    const env = { FIRSTREPLY_IMAP_URL: account.url() };
    const location = await anyLocation();
    const run = (from) => callCli(['learn', '--from', from], { location, env });
    expect(await run('mailbox')).toMatchObject({ code: 0, stdout: expect.stringMatching(/1 added.*No replies/s) });
    expect(await run('Zendesk')).toMatchObject({ code: 2, stderr: expect.stringContaining('Export its tickets') });
    expect(await run('other')).toMatchObject({ code: 2, stderr: expect.stringContaining(`one of ${account.user}`) });
  });
});
