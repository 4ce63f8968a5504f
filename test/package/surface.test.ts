import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { declaredSurface } from '../../scripts/surface/declared.js';
import { inputFields, outputFields } from '../../scripts/surface/fields.js';
import { observedSurface } from '../../scripts/surface/observed.js';
import { packagePath, version } from '../../src/package.js';
import { anyLocation, scratchFolder } from '../support/database.js';

const releases = readdirSync(packagePath('test/fixtures/surface')).map((file) => file.replace(/\.txt$/, ''));
let surface: Set<string>;

beforeAll(async () => {
  surface = new Set([...declaredSurface(), ...(await observedSurface(scratchFolder(), await anyLocation()))]);
});

test('this version has a record, which "npm run surface" writes', () => {
  expect(releases).toContain(version);
});

test.each(releases)('all that %s offered to programs is still there', (release) => {
  const promised = readFileSync(packagePath('test/fixtures/surface', `${release}.txt`), 'utf8')
    .trim()
    .split(/\r?\n/);
  expect(promised).toContain('command firstreply triage');
  expect(promised.filter((line) => !surface.has(line))).toEqual([]);
});

const text = { type: 'string' };
const textOrNull = { anyOf: [text, { type: 'null' }] };
const oneOf = (...values) => ({ ...text, enum: values });

test.each([
  ['an answer gains a field', outputFields, { a: text }, { a: text, b: text }, false],
  ['an answer loses a field', outputFields, { a: text, b: text }, { a: text }, true],
  ['an answer may now be null', outputFields, { a: text }, { a: textOrNull }, true],
  ['an answer gains a value', outputFields, { mode: oneOf('x') }, { mode: oneOf('x', 'y') }, false],
  ['action gains a value', outputFields, { action: oneOf('x') }, { action: oneOf('x', 'y') }, true],
  ['an input accepts more', inputFields, { a: text }, { a: textOrNull }, false],
  ['an input accepts less', inputFields, { a: oneOf('x', 'y') }, { a: oneOf('x') }, true],
])('whether it is a break when %s', (_, linesOf, before, after, breaks) => {
  const now = linesOf('', { properties: after });
  expect(linesOf('', { properties: before }).some((line) => !now.includes(line))).toBe(breaks);
});
