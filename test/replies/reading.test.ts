import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package.js';
import { folderOf, NO_MODELS, openLibrary } from '../support/library.js';

let firstreply;
beforeAll(async () => {
  firstreply = await openLibrary({ models: NO_MODELS });
});
afterAll(() => firstreply.close());

async function read(path) {
  const { source, skipped } = await firstreply.ingest(path, { replies: true });
  const stored = (await firstreply.replies.list()).filter((reply) => reply.source === source);
  return { replies: stored.map(({ title, text, useWhen }) => ({ title, text, useWhen })), skipped };
}
const readFile = (name, content) => read(join(folderOf({ [name]: content }), name));

const LATE = { title: 'Late parcel', text: 'Hi {{name}},\n\nIt may take 5 days.', useWhen: '' };
const HTML = '<p>Hi {{name}},</p><p>It may take <b>5 days</b>.</p>';

test.each([
  ['a sheet', 'a.csv', 'Title,Text\nLate parcel,"Hi {{name}},\n\nIt may take 5 days."\n'],
  [
    'a sheet with a caption',
    'a.csv',
    '\ufeffMacros;\r\nMacro Name;Reply Text\r\nLate parcel;"Hi {{name}},\r\n\r\nIt may take 5 days."\r\n',
  ],
  [
    'a sheet with escaped line breaks',
    'a.tsv',
    'macro\tresponse\nLate parcel\tHi {{name}},\\n\\nIt may take 5 days.\n',
  ],
  [
    'Zendesk',
    'a.json',
    { macros: [{ title: 'Late parcel', actions: [{ field: 'comment_value', value: ['channel:all', LATE.text] }] }] },
  ],
  [
    'Freshdesk',
    'a.json',
    [{ name: 'General', canned_responses: [{ title: 'Late parcel', content: 'Hi', content_html: HTML }] }],
  ],
  ['Intercom', 'a.json', { type: 'list', data: [{ name: 'Late parcel', body: HTML, body_text: 'Hi' }] }],
  ['Chatwoot', 'a.jsonl', { id: 1, short_code: 'Late parcel', content: LATE.text }],
  [
    'Gorgias',
    'a.json',
    { data: [{ name: 'Late parcel', actions: [{ name: 'setResponseText', arguments: { body_html: HTML } }] }] },
  ],
  ['a text file', 'late-parcel.txt', `${LATE.text}\n`],
  ['text copied from a web page', 'late-parcel.txt', 'Hi\u00a0{{name}}, \n \nIt may take 5\u00a0days. '],
  ['a text file with a subject', '7.txt', `Subject: Late parcel\n\n${LATE.text}`],
  ['Markdown', '7.md', '# Late parcel\n\nHi {{name}},\n\nIt may take **5 days**.\n'],
  ['HTML', 'late_parcel.html', `<html><head><title>x</title></head><body>${HTML}</body></html>`],
])('reads a saved reply from %s', async (_, name, content) => {
  const text = typeof content === 'string' ? content : JSON.stringify(content);
  expect(await readFile(name, text)).toEqual({ replies: [LATE], skipped: [] });
});

test('reads a workbook', async () => {
  const { replies } = await read(packagePath('test/fixtures/articles/faq.xlsx'));
  expect(replies.length).toBeGreaterThan(1);
  for (const { title } of replies) expect(title).toMatch(/\?$/);
});

test('keeps steps, links and placeholders through HTML, and reads what a reply is for', async () => {
  const html = `<p>Hi {{first_name | fallback:&quot;there&quot;}},</p><ol><li>Open <a href='https://x.example/a_b'>the form</a></li><li>See <a href='https://x.example/{{order_id}}'>your order</a> [order_no]</li></ol>`;
  const { replies } = await readFile('a.csv', `name,when to use,body\nReturns,It does not fit,"${html}"`);
  expect(replies).toEqual([
    {
      title: 'Returns',
      useWhen: 'It does not fit',
      text: 'Hi {{first_name | fallback:"there"}},\n\n1. Open the form (https://x.example/a_b)\n2. See your order (https://x.example/{{order_id}}) [order_no]',
    },
  ]);
});

test('leaves out macros that no customer would get', async () => {
  const comment = { field: 'comment_value', value: 'Check the fraud score first.' };
  const macros = [
    { title: 'Old', active: false, actions: [comment] },
    { title: 'Note', actions: [comment, { field: 'comment_mode_is_public', value: 'false' }] },
    { title: 'Close', actions: [{ field: 'status', value: 'solved' }] },
  ];
  const { replies, skipped } = await readFile('macros.json', JSON.stringify({ macros }));
  expect(replies).toEqual([]);
  expect(skipped.map(({ reason }) => reason)).toEqual(['not active', 'a private note', 'no text']);
});

test.each([
  [
    'a.csv',
    'id,subject,text,reply\n1,Help,It broke,"Hi Ada, we sent you a new one."',
    /past tickets.*firstreply learn/,
  ],
  ['a.csv', 'requester,subject,answer\nada@example.com,Help,Done', /past tickets/],
  ['a.csv', 'one,two\nLate parcel,It may take 5 days.', /no column.*"one", "two".*"title" and "text"/],
  ['a.json', '{"macros": [', /not valid JSON/],
])('refuses %s holding %j', async (name, content, reason) => {
  expect(await readFile(name, content)).toEqual({
    replies: [],
    skipped: [{ key: name, failed: true, reason: expect.stringMatching(reason) }],
  });
});

test('a folder stays one of saved replies when it is refreshed without the option', async () => {
  const folder = folderOf({ 'kept.txt': 'The first wording.', 'README.md': 'Our macros.', 'bad.json': '{' });
  const { source } = await firstreply.ingest(folder, { replies: true });
  await firstreply.ingest(folderOf({ 'kept.txt': 'The second wording.' }, folder));
  expect((await firstreply.replies.list()).filter((reply) => reply.source === source)).toMatchObject([
    { document: 'kept.txt', version: 2, text: 'The second wording.' },
  ]);
});

test('says that a site cannot be read as saved replies', async () => {
  await expect(firstreply.ingest('http://127.0.0.1:1/', { replies: true })).rejects.toThrow(/Export them to a sheet/);
});
