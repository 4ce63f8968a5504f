import { describe, expect, it } from 'vitest';
import { readHistory } from '../../src/classify/learn/history/read.js';
import { fileOf, historyFile, openDesk } from './desk.js';

const read = (name, content, told?) => readHistory(fileOf(name, content), told);

describe('an export', () => {
  const ticket = {
    ref: '41',
    subject: 'Café order',
    text: 'It has not come',
    from: 'ada@example.com',
    category: 'Delivery',
    priority: 'urgent',
    reply: 'It ships today',
    receivedAt: new Date('2026-03-02T09:12:00Z'),
  };
  const table = [
    'Ticket ID;Ticket Subject;Ticket Description;Customer Email;Ticket Type;Ticket Priority;Resolution;Status;Created time',
    '41;Café order;It has not come;ada@example.com;Delivery;1 - Critical;It ships today;Closed;2026-03-02 09:12',
  ].join('\r\n');
  const object = {
    id: 41,
    subject: 'Café order',
    description: '<p>It has <b>not</b> come</p>',
    requester: { email: 'ada@example.com' },
    created_at: '2026-03-02T10:12:00+01:00',
    type: null,
    tags: ['Delivery', 'vip'],
    priority: 'urgent',
    agentReply: 'It ships today',
  };

  it.each([
    ['tickets.csv', table],
    ['titled.CSV', Buffer.from(`Ticket report\r\n\r\n${table}`, 'latin1')],
    ['wide.txt', Buffer.from(`\ufeff${table.replaceAll(';', '\t')}`, 'utf16le')],
    ['tickets.jsonl', `${JSON.stringify(object)}\n`],
    ['answer.json', JSON.stringify({ count: 1, tickets: [object] }, null, 2)],
  ])('is read from %s', async (name, content) => {
    expect((await read(name, content)).tickets).toEqual([ticket]);
  });

  it('is read from the columns that it is told', async () => {
    const { tickets } = await read('t.csv', 'Wat,Category,Soort\nHelp,a,b', { text: 'wat', category: 'SOORT' });
    expect(tickets).toMatchObject([{ text: 'Help', category: 'b' }]);
  });

  it('names the columns that it has when it cannot tell, or is told a wrong one', async () => {
    await expect(read('t.csv', 'Wat,Soort\nHelp,b')).rejects.toThrow('Name one of "wat", "soort" with --text-column');
    await expect(read('t.csv', 'text,b\nHelp,b', { category: 'c' })).rejects.toThrow('has no values under "c"');
  });

  it('does not guess which way numbered priorities run', async () => {
    const { tickets, warnings } = await read('t.csv', 'text,priority\nHelp,1');
    expect(tickets[0].priority).toBeNull();
    expect(warnings).toEqual([expect.stringContaining('left out the priorities "1"')]);
  });

  it.each([
    [['3/4/2026 1:05 PM'], '2026-03-04T13:05'],
    [['3/4/2026', '25/4/2026'], '2026-04-03T00:00'],
    [['03.04.26 13:05'], '2026-04-03T13:05'],
    [['04/Mar/26 12:05 AM'], '2026-03-04T00:05'],
    [['Wed, 4 Mar 2026 08:05:00 -0500'], '2026-03-04T13:05'],
    [['2026-03-04 08:05:00 -0500'], '2026-03-04T13:05'],
    [['1772629500'], '2026-03-04T13:05'],
    [['46085.5'], '2026-03-04T12:00'],
  ])('has its dates read from %s', async (cells, expected) => {
    const { tickets } = await read('t.csv', `text,Created\n${cells.map((cell) => `Help,"${cell}"`).join('\n')}`);
    expect(tickets[0].receivedAt).toEqual(new Date(`${expected}Z`));
  });

  it('says which dates it cannot read', async () => {
    const { tickets, warnings } = await read('t.csv', 'text,date\nHelp,2026-02-30\nHelp,soon\nHelp,7');
    expect(tickets.map(({ receivedAt }) => receivedAt)).toEqual([null, null, null]);
    expect(warnings).toEqual([expect.stringContaining('left out dates such as "2026-02-30"')]);
  });

  it.each([
    ['Node.js setup', 'https://help.example/node'],
    ['help.example/ve…', `https://help.example/very?${'long'.repeat(60)}`],
    ['this article', '/articles/12'],
  ])('keeps the address behind "%s" in a reply', async (label, url) => {
    const row = { text: 'Help', reply: `<p>See <a href="${url}">${label}</a></p>` };
    expect((await read('t.jsonl', JSON.stringify(row))).tickets[0].reply).toBe(`See ${label} <${url}>`);
  });

  it('keeps the rows around a broken one', async () => {
    const { tickets, problems } = await read('t.jsonl', '{"text":"One"}\n{"text":\n{"text":"Three"}');
    expect(tickets.map(({ text }) => text)).toEqual(['One', 'Three']);
    expect(problems).toEqual([expect.stringMatching(/t\.jsonl:2: Not valid JSON/)]);
  });
});

it('takes from a mailbox each conversation, with its label and the first answer', async () => {
  const mail = (id, from, headers, text) =>
    `From - Mon Mar  2 09:00:00 2026\nMessage-ID: <${id}@x>\nFrom: ${from}\nSubject: Late\n${headers}\n\n${text}\n\n`;
  const mbox = [
    mail(
      3,
      'help@shop.example',
      'In-Reply-To: <2@x>',
      'It ships today.\n\nOn Monday, Ada <ada@example.com> wrote:\n> Hello?',
    ),
    mail(1, 'ada@example.com', 'X-Gmail-Labels: Inbox,Category Personal,Urgent,Delivery', 'Where is my bike?'),
    mail(2, 'ada@example.com', 'In-Reply-To: <1@x>', 'Hello?'),
    mail(4, 'bo@example.com', 'Auto-Submitted: auto-replied', 'I am away.'),
  ].join('');
  expect((await read('Inbox', mbox)).tickets).toMatchObject([
    { ref: '<1@x>', text: 'Where is my bike?', category: 'Delivery', priority: 'urgent', reply: 'It ships today.' },
  ]);
});

it('says what a history lacks, and takes the dates from a later export', async () => {
  const { classifier, rows } = await openDesk();
  const bare = await classifier.learn(fileOf('a.csv', 'text,reply\nHelp,Restart it'));
  expect(bare).toMatchObject({ added: 1, missing: ['categories', 'links', 'dates'] });
  const dated = 'text,reply,date\nHello,See https://help.example/a,2026-03-01\nHelp,Restart it,2026-03-02';
  expect(await classifier.learn(fileOf('b.csv', dated))).toMatchObject({ withLink: 1, missing: ['categories'] });
  expect(await rows('select received_at, reply_weight from examples order by id')).toEqual([
    { received_at: new Date('2026-03-02'), reply_weight: 1 },
    { received_at: new Date('2026-03-01'), reply_weight: 1 },
  ]);
});

it('adds nothing the second time, and takes over what a newer export changed', async () => {
  const { classifier } = await openDesk();
  expect(await classifier.learn(historyFile())).toMatchObject({ added: 18, categories: 3 });
  expect(await classifier.learn(historyFile())).toMatchObject({ added: 0, updated: 0, unchanged: 18 });
  const newer = fileOf('newer.csv', 'text,label\nMy parcel has not arrived yet,q3\n,Q1');
  expect(await classifier.learn(newer)).toMatchObject({ added: 0, updated: 1, empty: 1 });
  expect(await classifier.categories()).toEqual([
    { name: 'Q3', examples: 7 },
    { name: 'Q2', examples: 6 },
    { name: 'Q1', examples: 5 },
  ]);

  const notes = Array.from({ length: 300 }, (_, at) => `Ticket ${at},Note ${at}`);
  await expect(classifier.learn(fileOf('t.csv', `text,topic\n${notes.join('\n')}`))).rejects.toThrow(
    'a category of its own',
  );
});
