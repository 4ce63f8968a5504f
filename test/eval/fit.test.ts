import { expect, it } from 'vitest';
import { fitChoices, yesOrNo } from '../../eval/fit/regression.js';
import { holdsKeyPhrase } from '../../eval/metrics/key-phrases.js';

it('finds the log-odds of yes-or-no cases', () => {
  // Without the signal one in four is a yes, and with it three in four.
  const cases = [0, 1].flatMap((signal) => [
    yesOrNo({ base: 1, signal }, true, signal ? 3 : 1),
    yesOrNo({ base: 1, signal }, false, signal ? 1 : 3),
  ]);
  expect(fitChoices(cases, 1e-6)).toEqual({
    base: expect.closeTo(-Math.log(3), 2),
    signal: expect.closeTo(2 * Math.log(3), 2),
  });
});

it('weighs only what tells rivals apart, and less so under a penalty', () => {
  const choice = (winner, weight) => ({
    rivals: [1, 0, 0].map((marked, at) => ({ signals: { marked, shared: 5 }, right: at === winner })),
    weight,
  });
  // The marked one of three wins four times in six, so it is four times as likely as either other.
  const choices = [choice(0, 4), choice(1, 1), choice(2, 1)];
  expect(fitChoices(choices, 1e-6)).toEqual({ marked: expect.closeTo(Math.log(4), 2), shared: expect.closeTo(0, 4) });
  expect(fitChoices(choices, 10).marked).toBeLessThan(1);
});

it('finds a key phrase through markup and link addresses, but only as whole words', () => {
  const text = "Open **Settings** > [Junk](https://example.com/junk), and you've done it.";
  expect(holdsKeyPhrase(text, ['elsewhere', 'settings junk and you ve done'])).toBe(true);
  expect(holdsKeyPhrase(text, ['pen settings', ''])).toBe(false);
});
