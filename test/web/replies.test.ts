import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { historyFile } from '../replies/history.js';
import { runCli } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { API_KEY, folderWith, startService } from '../support/service.js';
import { accessibilityFaults, browserAvailable, launchBrowser, openPage, PHONE } from './browser.js';

let service;
beforeAll(async () => {
  const location = await anyLocation();
  await runCli(['learn', historyFile()], { location, cwd: folderWith() });
  service = await startService({ location });
});
afterAll(() => service?.stop('SIGKILL'));

const stored = async () => (await service.call('GET /v1/replies')).body.replies;

test.each([
  ['POST /v1/replies', { title: 'Empty', text: ' … ' }, 400],
  ['PUT /v1/replies/999', { title: 'Gone', text: 'Words' }, 404],
  ['DELETE /v1/replies/first', undefined, 404],
  ['POST /v1/suggestions/none/approve', undefined, 404],
  ['DELETE /v1/suggestions/none', undefined, 404],
])('%s with %j is refused', async (line, body, status) => {
  expect((await service.call(line, body)).status).toBe(status);
});

describe.skipIf(!browserAvailable)('on the page', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  const button = (page, name) => page.getByRole('button', { name, exact: true });
  async function open(tab, options?) {
    const page = await openPage(browser, `${service.url}/#/inbox?key=${API_KEY}`, options);
    await page.getByRole('navigation', { name: 'Views' }).waitFor();
    await page.goto(`${service.url}/#/knowledge?show=${tab}`);
    return page;
  }

  test('a saved reply is added, edited and removed, and its cited version stays', async () => {
    const page = await open('replies');
    await button(page, 'New saved reply').click();
    await page.getByLabel('Title').fill('Opening hours');
    await page.getByRole('textbox', { name: 'Reply', exact: true }).fill('Hi {{name}}, we open at <b>nine</b>.');
    await button(page, 'Add the reply').click();
    await page.getByRole('region', { name: 'Opening hours' }).getByText('<b>nine</b>').waitFor();

    await button(page, 'Edit').click();
    await page.getByRole('textbox', { name: 'Reply', exact: true }).fill('We open at ten.');
    await button(page, 'Save').click();
    await page.getByRole('region', { name: 'Opening hours' }).getByText('We open at ten.').waitFor();
    const [{ document, version }] = await stored();
    expect(version).toBe(2);
    expect((await service.call('GET /v1/documents')).body.documents).toEqual([]);

    await button(page, 'Remove').click();
    await button(page, 'Remove the reply').click();
    await page.getByText('No saved replies yet').waitFor();
    expect((await service.call(`GET /v1/documents/${document}?version=2`)).body.text).toBe('We open at ten.');
  });

  test('a suggestion is read, changed and approved on a phone', async () => {
    const page = await open('suggestions', { viewport: PHONE });
    await page.getByText('Would have served 4 tickets').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await button(page, 'Review').click();
    await page.getByLabel('Title').fill('Lost parcel');
    await button(page, 'Approve').click();
    await page.getByText('Nothing to suggest').waitFor();
    expect(await stored()).toMatchObject([{ title: 'Lost parcel', text: expect.stringContaining('order [number]') }]);
  });
});
