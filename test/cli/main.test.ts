import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { resultSchema } from '../../src/result.js';
import { callCli, jsonLines, runCli } from '../support/cli.js';
import { scratchFolder } from '../support/database.js';
import { modelsAvailable } from '../support/models.js';

async function closedPort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

describe('the command', () => {
  it.skipIf(!modelsAvailable)("triages the demo's inbox, and touches nothing of the user's", async () => {
    const cwd = scratchFolder();
    const env = { DATABASE_URL: `postgres://127.0.0.1:${await closedPort()}/live` };
    const { code, stdout } = await runCli(['demo', '--json'], { cwd, env });
    const results = jsonLines(stdout).map((result) => resultSchema.parse(result));
    const outcomes = results.filter(({ action }) => action !== 'reply').map(({ subject, action }) => [subject, action]);
    expect({ code, count: results.length, left: readdirSync(cwd) }).toEqual({ code: 0, count: 14, left: [] });
    expect(outcomes.slice(0, 2)).toEqual([
      ['Automatic reply: Your Fernbill receipt', 'ignore'],
      ['Payroll', 'needs_human'],
    ]);
    // The fast models have no reader, and hand over a few that the articles do answer.
    expect(outcomes.length).toBeLessThanOrEqual(5);
    const about = (subject) => results.find((result) => result.subject === subject);
    expect(about('Pricing for a food bank').draft.mode).toBe('saved');
    expect(about('House style').reasons).toContainEqual(
      expect.stringContaining('past tickets point to "Put your logo'),
    );
    expect(results.find(({ subject }) => subject.startsWith('URGENT')).priority).toBe('urgent');
  });

  it('has an example in the help of each command', async () => {
    const { stdout } = await runCli(['--help']);
    const names = [...stdout.split('Getting started:')[1].matchAll(/^ {2}(?!help|firstreply)([a-z]+)/gm)].map(
      ([, name]) => name,
    );
    expect(names).toEqual(expect.arrayContaining(['demo', 'init', 'ingest', 'triage', 'poll', 'serve', 'eval']));
    for (const name of names) expect((await callCli([name, '--help'])).stdout).toMatch(/Examples?:\n.*firstreply /);
  });

  it('writes a config once, and never over one', async () => {
    const cwd = scratchFolder();
    expect((await callCli(['init'], { cwd })).code).toBe(0);
    expect(readFileSync(join(cwd, 'firstreply.yaml'), 'utf8')).toContain('# categories:');
    expect(await callCli(['init'], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('exists already'),
    });
  });

  it.each([[['serach']], [['search']], [['search', 'x', '-k', '0']]])(
    'exits with 2 for the wrong call %j',
    async (args) => {
      expect(await runCli(args)).toMatchObject({ code: 2, stdout: '' });
    },
  );

  it('gives one line, with a remedy, for a missing config and an unreachable database', async () => {
    const env = { DATABASE_URL: `postgres://ada:hunter2@127.0.0.1:${await closedPort()}/support` };
    const [missing, unreachable] = [
      await runCli(['search', 'x', '--config', 'nope.yaml']),
      await runCli(['search', 'x'], { env }),
    ];
    expect(missing).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Error: .*nope\.yaml.*\n$/) });
    expect(unreachable).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^Error: .*Check that Postgres is running.*\n$/),
    });
    expect(unreachable.stderr).not.toContain('hunter2');
  });
});
