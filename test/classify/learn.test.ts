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
  };
  const table = [
    'Ticket ID;Ticket Subject;Ticket Description;Customer Email;Ticket Type;Ticket Priority;Resolution;Status',
    '41;Café order;It has not come;ada@example.com;Delivery;1 - Critical;It ships today;Closed',
  ].join('\r\n');
  const object = {
    id: 41,
    subject: 'Café order',
    description: '<p>It has <b>not</b> come</p>',
    requester: { email: 'ada@example.com' },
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
