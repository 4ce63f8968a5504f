import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startCli } from '../support/cli.js';
import { accessibilityFaults, browserAvailable, launchBrowser, openPage, PHONE } from './browser.js';

// Each view with what it shows last, and the key that leads to it.
const VIEWS = [
  ['inbox?action=reply', 'aside mark'],
  ['inbox?action=reply', '.stages', 'w'],
  ['inbox?action=needs_human', '.leads'],
  ['inbox?action=needs_human', '.menu', 'c'],
  ['knowledge?search=refund', '.reader mark'],
  ['knowledge?show=sources', '.listing'],
  ['knowledge?show=gaps', '.panel'],
  ['insights', '.volume'],
  ['try', '.try'],
  ['try', '.shortcuts', '?'],
];

describe.skipIf(!browserAvailable)('demo --serve', () => {
  let demo;
  let browser;
  let link;

  beforeAll(async () => {
    demo = startCli(['demo', '--serve']);
    link = await new Promise((resolve, reject) => {
      demo.child.stdout.on('data', () => {
        const [printed] = /http:\S+key=\S+(?=\n)/.exec(demo.output.stdout) ?? [];
        if (printed) resolve(printed);
      });
      demo.exited.then(({ stderr }) => reject(new Error(`The demo ended: ${stderr}`)));
    });
    browser = await launchBrowser();
  }, 360_000);
  afterAll(async () => {
    await browser?.close();
    demo.child.kill('SIGINT');
    expect(await demo.exited).toMatchObject({ code: 0 });
  });

  test('its link opens the inbox signed in, the most urgent first, and leaves no key in the address', async () => {
    const page = await openPage(browser, link);
    expect(await page.locator('.rows [aria-current=true]').innerText()).toContain('Urgent');
    expect(await page.locator('.rows li').count()).toBe(13);
    expect(page.url()).not.toContain('key=');
  });

  test('axe finds no serious fault in any view, wide and light or narrow and dark', async () => {
    const page = await openPage(browser, link);
    await page.locator('.rows').waitFor();
    const faults = [];
    for (const [place, landmark, key] of VIEWS) {
      await page.setViewportSize({ width: 1440, height: 900 });
      await page.emulateMedia({ colorScheme: 'light' });
      await (key ? page.keyboard.press(key) : page.goto(new URL(`#/${place}`, link).href));
      await page.locator(landmark).first().waitFor();
      faults.push(...(await accessibilityFaults(page)));
      await page.setViewportSize(PHONE);
      await page.emulateMedia({ colorScheme: 'dark' });
      faults.push(...(await accessibilityFaults(page)));
      await page.keyboard.press('Escape');
    }
    expect(faults).toEqual([]);
  });
});
