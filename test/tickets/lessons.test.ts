import { expect, test } from 'vitest';
import { storeReply } from '../../src/imap/team/sent-replies.js';
import { mailMessage, openTickets, quickTriager } from '../support/tickets.js';

const HOLDING = 'Thank you for writing. A colleague is looking into it.';

async function openDesk() {
  const triager = async (request) => {
    const outcome = await quickTriager(request);
    return { ...outcome, triage: { ...outcome.triage, holdingReply: HOLDING } };
  };
  const { tickets, rows } = await openTickets({ triager });
  return {
    tickets,
    ask: async (name) => (await tickets.triageNow(mailMessage({ 'Message-ID': `<${name}@x>`, Subject: name }))).id,
    send: (name, text) => tickets.recordReply({ account: 'support', references: [`<${name}@x>`], text }),
    learnt: (name) => rows(`select reply, reply_weight as weight from examples where subject = '${name}'`),
  };
}

test('a reply teaches as much as a person changed it, and a verdict that is taken back teaches nothing', async () => {
  const { tickets, ask, send, learnt } = await openDesk();
  for (const [name, reply, weight] of [
    ['untouched', 'Refunds take five days', 0.1],
    ['changed', 'Refunds take two weeks', 0.7],
    ['own', 'We do not refund gift cards', 1],
  ]) {
    await ask(name);
    await send(name, HOLDING);
    await send(name, reply);
    await send(name, 'Did that help?');
    expect(await learnt(name)).toEqual([{ reply, weight: expect.closeTo(weight) }]);
  }

  const id = await ask('page');
  await tickets.feedback(id, { draft: 'accepted' });
  expect(await learnt('page')).toEqual([{ reply: 'Refunds take five days', weight: 0.1 }]);
  await tickets.feedback(id, { handled: false });
  expect(await learnt('page')).toEqual([]);
  await tickets.feedback(id, { category: 'billing', draft: 'edited', text: 'See https://help.example/cards' });
  expect(await learnt('page')).toEqual([{ reply: 'See https://help.example/cards', weight: 1 }]);
  await tickets.feedback(id, { draft: 'rejected' });
  expect(await learnt('page')).toEqual([{ reply: null, weight: 1 }]);
});

test('a sent reply keeps the links that only its HTML has, but not those that it quotes', async () => {
  const { tickets, ask, learnt } = await openDesk();
  await ask('linked');
  const html = `<p>See <a href="https://help.example/refunds">our guide</a>.</p><p>On Monday, Ada wrote:</p>
    <blockquote>I read <a href="https://help.example/other">this</a></blockquote>`;
  const { raw } = mailMessage({
    'In-Reply-To': '<linked@x>',
    'Content-Type': 'multipart/alternative; boundary=b',
    text: `--b\n\nSee our guide.\n--b\nContent-Type: text/html\n\n${html}\n--b--`,
  });
  await storeReply({ mailbox: { account: 'support' } }, tickets, raw.bytes);
  expect(await learnt('linked')).toEqual([{ reply: 'See our guide <https://help.example/refunds>.', weight: 1 }]);
});
