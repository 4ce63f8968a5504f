import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package.js';
import { scratchFolder } from '../support/database.js';

function check(files) {
  const root = scratchFolder();
  for (const folder of ['agents', 'eval', 'scripts', 'src']) mkdirSync(join(root, folder));
  for (const [path, source] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), source);
  }
  return spawnSync(process.execPath, [packagePath('dist/scripts/check-imports.js'), root], { encoding: 'utf8' });
}

const importing = (path) => `import { it } from '${path}.js';`;

test('imports that point down pass, also when two paths lead to one file', () => {
  const { status, stdout } = check({
    'src/app.ts': importing('../agents/graph') + importing('./db/pool'),
    'agents/graph.ts': importing('../src/db/pool'),
    'src/db/pool.ts': importing('../errors'),
  });
  expect([status, stdout]).toEqual([0, expect.stringContaining('All 4 imports point down')]);
});

test.each([
  ['a plain import', importing('../tickets/queue')],
  ['a type', "import type { It } from '../tickets/queue.js';"],
  ['an export', "export { it } from '../tickets/queue.js';"],
  ['a dynamic import', "await import('../tickets/queue.js');"],
  ['an import for its effect', "import '../tickets/queue.js';"],
])('it fails when %s points up', (_, source) => {
  const { status, stdout } = check({ 'src/db/pool.ts': source });
  expect([status, stdout.trim()]).toEqual([1, 'src/db/pool imports src/tickets/queue, which is in a layer above it.']);
});

test('it fails when anything but src/app imports the agent', () => {
  const { status, stdout } = check({ 'src/cli/main.ts': importing('../../agents/graph') });
  expect([status, stdout]).toEqual([1, expect.stringContaining('only src/app may import the agent')]);
});

test.each([
  ['two files', { 'src/db/a.ts': './b', 'src/db/b.ts': './a' }],
  ['three files', { 'src/db/a.ts': './b', 'src/db/b.ts': './c', 'src/db/c.ts': './a' }],
  ['two folders of one layer', { 'src/classify/a.ts': '../retrieval/b', 'src/retrieval/c.ts': '../classify/d' }],
  ['two folders within a folder', { 'src/db/x/a.ts': '../y/b', 'src/db/y/c.ts': '../x/d' }],
  ['a file and a folder beside it', { 'src/db/a.ts': './x/b', 'src/db/x/c.ts': '../a' }],
  ['a file and the folder of its name', { 'src/db/x.ts': './x/b', 'src/db/x/c.ts': '../x' }],
])('it fails on a circle of %s, and names each step', (_, imports) => {
  const { status, stdout } = check(Object.fromEntries(Object.entries(imports).map(([it, to]) => [it, importing(to)])));
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^A circle through/)]);
  for (const file of Object.keys(imports)) expect(stdout).toContain(`${file.replace('.ts', '')} imports`);
});
