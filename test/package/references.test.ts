import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package.js';

const page = (name) => readFileSync(packagePath(`docs/${name}.md`), 'utf8').replaceAll('\r\n', '\n');
const reference = page('settings');

for (const name of ['settings', 'commands'])
  test(`docs/${name}.md is what "npm run docs:${name}" writes`, () => {
    const script = packagePath(`dist/scripts/${name}-reference.js`);
    expect(page(name)).toBe(execFileSync(process.execPath, [script], { encoding: 'utf8' }));
  });

test('every variable of ours that the source names is in the reference', () => {
  const named = readdirSync(packagePath('src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => readFileSync(packagePath('src', file), 'utf8').match(/\bFIRSTREPLY_[A-Z_]+\b/g) ?? []);
  const isListed = (name) => [name, name.replace(/_[A-Z]+_/, '_<HELPDESK>_')].some((form) => reference.includes(form));
  expect(named).toContain('FIRSTREPLY_API_KEY');
  expect(named.filter((name) => !isListed(name))).toEqual([]);
});
