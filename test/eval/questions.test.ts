import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readQuestions } from '../../eval/questions/read.js';
import { scratchFolder } from '../support/database.js';

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
const read = (name, content) => readQuestions(join(folderOf({ [name]: content }), name));

describe('a file of questions', () => {
  const rows = [
    { query: 'Which version?', gt_answer: '1.10', mustSay: ['Café, open', '1.10'], sources: ['a.md'] },
    { query: 'Any jobs?', gt_answer: null, answerable: false },
  ];
  const csv = 'Question,Answer,Must say,Expected sources,Unanswerable\r\n';
  const sheet = `${csv}Which version?,1.10,"Café, open; 1.10",a.md,\r\nAny jobs?,,,,Yes\r\n`;
  const yaml = `questions:
  - question: Which version?
    answer: 1.10
    must_say: ["Café, open", 1.10]
    source: a.md
  - question: Any jobs?
    answer:
    unanswerable: yes`;

  it.each([
    ['kite.json', JSON.stringify(rows)],
    ['rows.jsonl', rows.map((row) => JSON.stringify(row)).join('\n')],
    ['lead.yaml', yaml],
    ['fenced.yaml', `\`\`\`yaml\n${yaml}\n\`\`\`\n`],
    ['sheet.csv', sheet],
    ['UTF-16.CSV', Buffer.from(`\uFEFF${sheet}`, 'utf16le')],
  ])('reads the same from %s', async (name, content) => {
    expect((await read(name, content)).questions).toMatchObject([
      {
        id: '1',
        text: 'Which version?',
        reference: '1.10',
        mustSay: ['Café, open', '1.10'],
        sources: new Map([['a.md', 1]]),
        answerable: true,
      },
      { id: '2', text: 'Any jobs?', reference: '', mustSay: [], answerable: false },
    ]);
  });

  it('names a field that it does not know', async () => {
    expect((await read('q.yaml', '- {query: Why?, rubrik: x}')).notes).toEqual([expect.stringContaining('rubrik')]);
  });

  it.each([
    ['q.json', '[]', /has no questions/],
    ['q.json', '{"query": "Why?"}', /is not a list/],
    ['q.json', '["Why?"]', /entry 1 is not a question/],
    ['q.json', '[{"query": "a", "question": "b"}]', /gives query twice/],
    ['q.yaml', '- query: a: b', /not valid YAML.*line 1/],
    ['q.jsonl', '{"query": "a"}\n{"query"', /q.jsonl:2 cannot be read/],
    ['q.csv', 'query,unanswerable\nWhy?,maybe', /q.csv:2: unanswerable is not valid. Write yes or no/],
    ['q.csv', 'query,answer\n,Because', /q.csv:2 has no question/],
    ['q.docx', '', /\.csv file/],
  ])('refuses %s holding %s', async (name, content, message) => {
    await expect(read(name, content)).rejects.toThrow(message);
  });
});

describe('a BEIR folder', () => {
  const queries = [
    { _id: 7, text: 'Test' },
    { _id: 8, text: 'Train' },
    { _id: 9, text: 'None', answerable: false },
  ];
  const files = { 'corpus.jsonl': '', 'queries.jsonl': queries.map((row) => JSON.stringify(row)).join('\n') };

  it.each([
    ['qrels.tsv', '7\tmy doc\t2\r\n7\tother\t0\r\n'],
    ['qrels/test.tsv', 'query-id\tcorpus-id\tscore\n7\tmy doc\t2\n'],
  ])('takes its split from %s', async (name, qrels) => {
    const { questions, corpus } = await readQuestions(folderOf({ ...files, [name]: qrels }));
    expect(questions.map(({ id, sources }) => [id, [...sources]])).toEqual([
      ['7', [['my doc', 2]]],
      ['9', []],
    ]);
    expect(corpus).toMatch(/corpus.jsonl$/);
  });

  it('names a bad judgement by its line', async () => {
    await expect(readQuestions(folderOf({ ...files, 'qrels.tsv': '7\ta\t1\n7\tb' }))).rejects.toThrow(/qrels.tsv:2/);
  });
});
