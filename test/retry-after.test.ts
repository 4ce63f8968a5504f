import { expect, test } from 'vitest';
import { retryAfterSeconds } from '../src/retry-after.js';

const now = Date.parse('2026-03-02T09:00:00Z');

test.each([
  ['seconds', '120', 120],
  ['a fraction', ' 1.5 ', 1.5],
  ['no wait', '0', 0],
  ['a negative number', '-5', 0],
  ['an HTTP date', 'Mon, 02 Mar 2026 09:01:30 GMT', 90],
  ['a date long past', 'Thu, 01 Jan 1970 00:10:00 GMT', 0],
  ['Unix time', String(now / 1000 + 45), 45],
  ['Unix time that has passed', String(now / 1000 - 45), 0],
  ['words', 'soon', undefined],
  ['an empty header', '', undefined],
  ['no header', null, undefined],
])('Retry-After: %s', (_, header, seconds) => {
  expect(retryAfterSeconds(header, now)).toBe(seconds);
});
