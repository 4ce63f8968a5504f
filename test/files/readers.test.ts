import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readJsonLines } from '../../src/files/json-lines.js';
import { detectLanguage } from '../../src/files/language.js';
import { readTable } from '../../src/files/table.js';
import { decodeText, readText } from '../../src/files/text.js';
import { listFiles } from '../../src/files/walk.js';
import { scratchFolder } from '../support/database.js';
import { SAVED_FORMS } from './saved-forms.js';

const TEXT = '“Größe” costs 5 €, señor;\nsays the café';
const ROWS = [
  { text: TEXT, label: 'billing' },
  { text: 'A 27" screen', label: 'shop' },
];
const csv = (d = ',') => `text${d}label\n"${TEXT}"${d}billing\n"A 27"" screen"${d}shop\n`;

function saved(content) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, content);
  return path;
}

const cellsOf = async (content) => (await readTable(saved(content), ['text', 'label'])).rows.map(({ cells }) => cells);

async function linesOf(content) {
  const rows = [];
  for await (const row of readJsonLines(saved(content))) rows.push(row);
  return rows;
}

test.each(Object.entries(SAVED_FORMS))('text, tables and JSON Lines read the same as %s', async (_, save) => {
  expect((await readText(saved(save(TEXT)))).trim()).toBe(TEXT);
  expect(await cellsOf(save(csv(';')))).toEqual(ROWS);
  const lines = await linesOf(save(ROWS.map((row) => `${JSON.stringify(row)}\n`).join('')));
  expect(lines.map(({ value }) => value)).toEqual(ROWS);
});

describe('text', () => {
  test.each([
    ['windows-1252', 'café'],
    ['windows-1252', 'It’s 5 €'],
    ['windows-1252', 'Ação e informação não são fáceis'],
    ['windows-1251', 'Здравствуйте, я не могу войти в свою учётную запись, помогите мне, пожалуйста.'],
    ['shift_jis', 'こんにちは。アカウントにログインできません。パスワードを教えてください。'],
    ['windows-1251', 'Не могу войти'],
    ['gbk', '我无法登录我的账户'],
    ['cp949', '환불을 요청합니다'],
    ['utf-32le', '\uFEFFGröße'],
  ])('in %s needs no label: %s', (encoding, text) => {
    expect(decodeText(iconv.encode(text, encoding))).toBe(text.replace('\uFEFF', ''));
  });

  test('that is cut inside a character stays UTF-8', () => {
    expect(decodeText(Buffer.from('Größe €').subarray(0, -1))).toBe('Größe \uFFFD');
  });

  test('in UTF-8 may have Windows-1252 pasted into it', () => {
    expect(decodeText(Buffer.concat([Buffer.from('Größe '), Buffer.from('Zo\xeb.', 'latin1')]))).toBe('Größe Zoë.');
  });

  test('that cannot be read says why', async () => {
    await expect(readText(saved('%PDF-1.7'))).rejects.toThrow(/is not a text file/);
    await expect(readText(saved('long'), { maxBytes: 3 })).rejects.toThrow(/larger than 3 bytes/);
    await expect(readText(scratchFolder())).rejects.toThrow(/is a folder/);
    await expect(readText(join(scratchFolder(), 'absent'))).rejects.toThrow(/does not exist/);
  });
});

describe('a table', () => {
  test.each([
    ['commas', csv()],
    ['tabs', csv('\t')],
    ["Excel's hint", `sep=;\n${csv(';')}`],
    ['upper-case, padded headers', csv().replace('text,label', ' TEXT , Label ')],
    ['a title', `Tickets, March 2026\n\n${csv()}`],
    ['a Markdown fence', `\`\`\`csv\n${csv()}\`\`\`\n`],
    ['a padded title', `Tickets;\n;\n${csv(';')}`],
    ['blank rows', `${csv().replace('billing\n', 'billing\n\n,\n')},\n`],
    ['a delimiter at the end of each row', csv().replace(/(label|billing|shop)\n/g, '$1,\n')],
    ['a quote inside a bare cell', csv().replace('"A 27"" screen"', 'A 27" screen')],
  ])('with %s', async (_, content) => {
    expect(await cellsOf(content)).toEqual(ROWS);
  });

  test.each([
    ['text,label\n"One\nTwo",a\nThree, four,b\n', /:4 has 3 cells, but the header has 2/],
    ['text,label\nOne,a\n"Two,b\n', /:3 opens a quote that is never closed/],
    ['```\ntext,label\nThree, four,b\n```', /:3 has 3 cells/],
    ['text,TEXT\na,b\n', /two columns named "text"/],
    ['\n\n', /has no rows/],
  ])('that is ambiguous is refused: %j', (content, problem) => expect(cellsOf(content)).rejects.toThrow(problem));
});

test('a bad JSON line is reported in its place, and a string can always be stored', async () => {
  expect(await linesOf('{"a": 1}\n\n{"a": \n"x\\u0000\\ud800"')).toEqual([
    { line: 1, value: { a: 1 } },
    { line: 3, error: expect.stringMatching(/^Not valid JSON/) },
    { line: 4, value: 'x\uFFFD' },
  ]);
});

test('a walk skips what is hidden, and ends in spite of a link that loops', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'b'));
  for (const name of ['c.md', 'b/a.md', '.DS_Store', '~$c.docx']) writeFileSync(join(folder, name), '');
  symlinkSync(folder, join(folder, 'b', 'loop'), 'junction');
  expect((await listFiles(folder)).map((path) => relative(folder, path))).toEqual([join('b', 'a.md'), 'c.md']);
});

test.each([
  ['How do I reset my password?', 'en'],
  ['Ich kann mich seit gestern nicht mehr anmelden.', 'de'],
  ['Je n’arrive pas à me connecter à mon compte.', 'fr'],
  ['ログインできません', 'ja'],
  ['ERR_42 /var/log/app.log', null],
])('the language of %j is %s', async (text, language) => expect(await detectLanguage(text)).toBe(language));
