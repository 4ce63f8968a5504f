import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { faults, startChatServer } from '../support/chat-server.js';
import { callCli } from '../support/cli.js';
import { scratchFolder } from '../support/database.js';

const row = { query: 'When do you open?', gt_answer: 'At nine on weekdays.', model_answer: 'At nine on weekdays.' };

async function evaluate(rows, { args = [], env = {}, cwd = scratchFolder() } = {}) {
  writeFileSync(join(cwd, 'rows.json'), JSON.stringify(rows));
  writeFileSync(join(cwd, 'firstreply.yaml'), 'models: {embedder: none, chat: {retries: 1}}');
  const run = await callCli(['eval', 'answers', 'rows.json', '--json', '--cache-dir', 'cache', ...args], { cwd, env });
  return { ...run, ...(run.stdout && JSON.parse(run.stdout)) };
}

async function chatServer(grade) {
  const server = await startChatServer({ grade });
  onTestFinished(server.close);
  return server;
}

describe("eval answers, on another system's answers", () => {
  it('labels the local judge, and checks it and the verifier against ratings', async () => {
    const passages = ['We open at nine on weekdays.'];
    const { metrics, cases, notes } = await evaluate([
      { ...row, passages, completeness: 4, faithfulness: 4 },
      { ...row, passages, completeness: 1, faithfulness: 1, model_answer: 'Ring +1 555 010 2030.' },
      { ...row, rubric: 'Must mention Saturday.', completeness: 2 },
    ]);
    expect(cases).toMatchObject([10, 0, 3].map((grade) => ({ grade, judge: 'local' })));
    expect(metrics).toMatchObject({
      local_grade: 13 / 3,
      judge_spearman: 1,
      unfaithful_flagged: 1,
      faithful_flagged: 0,
    });
    expect(metrics).not.toHaveProperty('grade');
    expect(notes[0]).toMatch(/local judge.*not comparable/);
  });

  it('asks a chat model once for each answer and rubric, across runs', async () => {
    const { env, requests } = await chatServer(({ rubric }) => ({ reason: 'As told.', grade: rubric ? 2 : 9 }));
    const cwd = scratchFolder();
    await evaluate([row], { env, cwd });
    const { metrics, cases } = await evaluate([row, { ...row, rubric: 'Be warm.' }], { env, cwd });
    expect(cases).toMatchObject([9, 2].map((grade) => ({ grade, reason: 'As told.' })));
    expect(metrics).toMatchObject({ grade: 5.5, judge_tokens: 120 });
    expect(requests).toHaveLength(2);
    expect(requests[0].data).toMatchObject({ question: row.query, reference: row.gt_answer, answer: row.model_answer });
  });

  it('asks again for a malformed grade, and reports one that never comes instead of counting it', async () => {
    const { env } = await chatServer([{ reason: '', grade: 11 }, { reason: '', grade: 8 }, faults.text('Good!')]);
    const { code, metrics, cases } = await evaluate([row, { ...row, model_answer: 'At ten.' }], { env });
    expect(cases.map(({ grade }) => grade)).toEqual([8, null]);
    expect(metrics).toMatchObject({ grade: 8, graded: 1, judge_failures: 1 });
    expect(code).toBe(1);
  });

  it.each([
    [[{ query: 'Why?' }], [], /--kb/],
    [[row], ['--judge', 'chat'], /FIRSTREPLY_LLM_MODEL/],
    [[row], ['--ablate'], /holds its answers/],
    [[{ query: 'Why?' }], ['--kb', '.', '--drop-articles', '0.5'], /sources/],
  ])('takes %j with %j for a wrong call', async (rows, args, remedy) => {
    expect(await evaluate(rows, { args })).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(remedy),
    });
  });
});
