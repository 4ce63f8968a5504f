import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { callCli, runCli } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { fixture, folderWith, page, startSite } from './support.js';

const NO_MODELS = 'models: {embedder: none, reranker: none}\n';

async function project(files) {
  const cwd = folderWith({ 'firstreply.yaml': NO_MODELS, ...files });
  const location = await anyLocation();
  return { cwd, location, run: (...args) => callCli(args, { cwd, location }) };
}

test('a folder goes in, is refreshed, is cited by page, and comes out again', async () => {
  const { cwd, location, run } = await project({
    'help/manual.pdf': fixture('manual.pdf'),
    'help/faq.csv': fixture('faq.csv'),
    'question.txt': 'The base is too hot and shows E-204. What do I do?',
    'help/hours.md': '# Hours\n\nNine to five.',
  });
  expect(await runCli(['ingest', 'help', '--collection', 'kettles'], { cwd, location })).toEqual({
    code: 0,
    stdout: 'help: 4 articles (4 added)\n  Left out (no answer): faq.csv#is-there-a-glass-model\n',
    stderr: expect.not.stringContaining('Error'),
  });

  rmSync(join(cwd, 'help/hours.md'));
  folderWith({ 'help/manual.pdf': fixture('locked.pdf') }, cwd);
  const again = await run('ingest', './help/', 'missing', '--json');
  expect(again.code).toBe(1);
  expect(again.stderr).toMatch(/Error: manual.pdf is protected by a password.*\nError: .*missing does not exist/);
  expect(JSON.parse(again.stdout)).toMatchObject({ added: 0, unchanged: 2, removed: 1 });

  const { draft } = JSON.parse((await run('triage', 'question.txt', '--json')).stdout);
  expect(draft.citations[0]).toMatchObject({ document: 'manual.pdf', page: 2 });
  expect((await run('ingest', '--list')).stdout).toContain('help: 3 articles, collection kettles');

  rmSync(join(cwd, 'help'), { recursive: true });
  expect(await run('ingest', '--remove', 'help', '--json')).toMatchObject({ code: 0, stdout: '{"removed":3}\n' });
});

test("without a path it reads the config's sources, and a crawl that is cut short removes nothing", async () => {
  const site = await startSite({ '/': page('Home', 'Welcome.', ['/a', '/b']), '/a': page('A'), '/b': page('B') });
  const { run } = await project({
    'firstreply.yaml': `${NO_MODELS}sources:\n  - empty\n  - url: ${site.url}\n    exclude: [/b]\n`,
    'empty/logo.svg': '<svg/>',
  });
  expect(await run('ingest')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`${site.url}/: 2 articles (2 added)\n  Left out (excluded)`),
    stderr: expect.stringContaining('empty holds no articles'),
  });
  const cutShort = await run('ingest', site.url, '--max-pages', '1', '--json');
  expect(JSON.parse(cutShort.stdout)).toMatchObject({ added: 0, unchanged: 1, removed: 0 });
});

test.each([
  [[], 2, 'No source was named'],
  [['nope'], 1, 'nope does not exist'],
])('ingest %j exits with %i and one line', async (args, code, message) => {
  const { code: actual, stderr } = await callCli(['ingest', ...args]);
  expect([actual, stderr.trim().split('\n')]).toEqual([code, [expect.stringContaining(message)]]);
});
