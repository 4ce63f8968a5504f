import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { callCli } from '../support/cli.js';
import { scratchFolder } from '../support/database.js';
import { modelsAvailable } from '../support/models.js';

const files = {
  'kb/returns.md': '# Returning a kettle\n\nYou can return a kettle within 30 days. Print the label under Orders.',
  'kb/password.md': '# Resetting your password\n\nTo reset your password, select Forgot password on the sign-in page.',
  'questions.yaml': `
- {id: return, question: How can I return my kettle?, answer: Print the label under Orders., sources: [returns.md]}
- {id: password, question: How do I reset my password?, answer: Select Forgot password., sources: [password]}
- {id: mislabelled, question: Can I reset my password?, answer: Ring us., sources: [returns.md]}
- {id: jobs, question: Are you hiring welders in Lisbon?, unanswerable: true}`,
};

async function evaluate(kind, ...args) {
  const cwd = scratchFolder();
  for (const folder of ['kb', 'tmp']) mkdirSync(join(cwd, folder));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  // The live database is a socket that does not exist, so any use of it would fail the run.
  const location = { dataDir: join(cwd, 'live'), databaseUrl: `postgres://localhost/live?host=${cwd}` };
  const call = ['eval', kind, 'questions.yaml', '--kb', 'kb', '--cache-dir', 'cache', '--json', ...args];
  const { code, stdout, stderr } = await callCli(call, { cwd, location, env: { TMPDIR: join(cwd, 'tmp') } });
  expect(code, stderr).toBe(0);
  expect(existsSync(location.dataDir)).toBe(false);
  expect(readdirSync(join(cwd, 'tmp')).filter((name) => name.startsWith('firstreply'))).toEqual([]);
  return JSON.parse(stdout);
}

describe.skipIf(!modelsAvailable)('on a scratch database', () => {
  it('eval retrieval scores the ranking, and each variant against the default', async () => {
    const { metrics, cases, tables } = await evaluate('retrieval', '--ablate');
    expect(cases.map(({ id, found }) => [id, found[0]])).toEqual([
      ['return', 'returns.md'],
      ['password', 'password.md'],
      ['mislabelled', 'password.md'],
    ]);
    expect(metrics).toMatchObject({ first_source_right: 2 / 3, mrr: 2.5 / 3, 'recall@5': 1 });
    expect(metrics['ndcg@10']).toBeCloseTo((2 + 1 / Math.log2(3)) / 3, 10);
    expect(tables[0].rows).toHaveLength(10);
    expect(tables[0].rows[3]).toEqual(['headers + segments', metrics['ndcg@10'], null, null, 'the default']);
  });

  it('eval answers asks each half, and tells a draft that should exist from one that should not', async () => {
    const { metrics, cases } = await evaluate('answers', '--drop-articles', '0.5');
    expect(cases).toHaveLength(8);
    // The mislabelled question gets a draft only from the half that lacks its supposed source.
    expect(metrics).toMatchObject({
      drafted: 2 / 3,
      drafted_right_first: 2 / 3,
      drafted_when_dropped: 1 / 3,
      cites_right_source: 1,
      answer_words: 1,
      quotes_verified: 1,
      unanswerable_handed_over: 1,
      graded: 3,
      local_grade: 20 / 3,
    });
  });
});
