import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { sendJson, startServer } from '../support/chat-server.js';
import { anyLocation } from '../support/database.js';
import { API_KEY, startService, until } from '../support/service.js';
import { accessibilityFaults, browserAvailable, launchBrowser, openPage, PHONE, PLAIN_HOST } from './browser.js';

const REFUNDS = 'A refund reaches your card within **five working days** of our approval.';
const PARCELS = 'A parcel that is lost in transit is replaced for free.';
const categories = [
  { name: 'Billing', description: 'Refund, card, invoice', team: 'Finance' },
  { name: 'Shipping', description: 'Parcel, delivery, transit', team: 'Depot' },
];

describe.skipIf(!browserAvailable)('the review page', () => {
  let service;
  let browser;
  let receiver;
  let refusesEvents = false;

  beforeAll(async () => {
    receiver = await startServer((_request, response) => sendJson(response, {}, refusesEvents ? 410 : 200));
    const config = {
      categories,
      rules: [{ phrase: 'cancel my order', needsHuman: true }],
      events: { url: receiver.origin },
    };
    [service, browser] = await Promise.all([startService({ location: await anyLocation(), config }), launchBrowser()]);
    const url = 'https://help.example.com/refunds';
    await service.call('PUT /v1/documents/refunds', { title: 'Refunds', text: `# Timing\n\n${REFUNDS}`, url });
    await service.call('PUT /v1/documents/parcels', { title: 'Lost parcels', text: PARCELS });
  });
  afterAll(() => Promise.all([browser?.close(), service?.stop('SIGKILL'), receiver?.close()]));

  const triage = async (fields) => (await service.call('POST /v1/triage', fields)).body;
  const askForRefund = (subject, more) => triage({ subject, text: 'When does a refund reach my card?', ...more });
  const feedbackOn = async ({ id }) => (await service.call(`GET /v1/tickets/${id}/details`)).body.feedback;
  const heading = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor();
  const told = (page, text) => page.getByRole('status').getByText(text).waitFor();
  const button = (page, name) => page.getByRole('button', { name, exact: true });

  async function open(place, options?) {
    const page = await openPage(browser, `${service.url}/#/inbox?key=${API_KEY}`, options);
    await page.getByRole('navigation', { name: 'Views' }).waitFor();
    await page.goto(`${service.url}/#/${place}`);
    return page;
  }

  test('the key signs in, out of reach of scripts, until signing out', async () => {
    const page = await openPage(browser, service.url);
    await page.getByLabel('API key').fill('a guess');
    await page.keyboard.press('Enter');
    expect(await page.getByRole('alert').innerText()).toMatch(/not this service's API key/);
    expect(await accessibilityFaults(page)).toEqual([]);

    await page.getByLabel('API key').fill(API_KEY);
    await page.keyboard.press('Enter');
    await page.getByText('Nothing is waiting').waitFor();
    expect(await page.context().cookies()).toMatchObject([{ httpOnly: true, sameSite: 'Strict' }]);
    expect(await page.evaluate(() => [document.cookie, localStorage.length])).toEqual(['', 0]);

    await page.reload();
    await button(page, 'Sign out').click();
    await page.getByLabel('API key').waitFor();
    expect(await page.context().cookies()).toEqual([]);
  });

  test('drafts are checked against their sources and judged from the keyboard', async () => {
    const from = 'ada@review.example';
    const tickets = [];
    for (const subject of ['First', 'Second', 'Third']) tickets.push(await askForRefund(subject, { from }));
    const page = await open(`inbox?text=${from}`);
    const sources = page.getByRole('complementary', { name: 'Sources' });
    await heading(page, 'First');
    await sources.locator('mark').first().waitFor();
    expect((await sources.locator('mark').allInnerTexts()).join('')).toContain(REFUNDS.replaceAll('**', ''));
    expect(await sources.getByRole('link').getAttribute('href')).toBe('https://help.example.com/refunds');

    await page.keyboard.press('y');
    await told(page, 'Copied');
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(tickets[0].draft.text);

    await page.keyboard.press('r');
    await heading(page, 'Second');
    expect(await feedbackOn(tickets[0])).toMatchObject({ draft: 'rejected' });
    await page.keyboard.press('z');
    await heading(page, 'First');
    await page.locator('.rows [aria-current=true]').waitFor();
    await page.keyboard.press('a');
    await heading(page, 'Second');
    expect(await feedbackOn(tickets[0])).toMatchObject({ draft: 'accepted' });

    await page.keyboard.press('e');
    await page.getByLabel('Your reply').fill('Hi Ada,\n\nGift vouchers are refunded as shop credit.');
    await page.keyboard.press('Escape');
    await page.keyboard.press('j');
    await heading(page, 'Third');
    await page.keyboard.press('k');
    await page.getByLabel('Your reply').press('Control+Enter');
    await page.getByText('Edited', { exact: true }).waitFor();
    expect(await feedbackOn(tickets[1])).toMatchObject({ draft: 'edited', text: expect.stringMatching(/shop credit/) });

    await page.keyboard.press('p');
    await page.getByLabel('Title').fill('Gift vouchers');
    expect(await page.getByLabel('Text').inputValue()).toBe('Gift vouchers are refunded as shop credit.');
    await button(page, 'Add the article').click();
    await told(page, 'Added');
    expect((await triage({ text: 'Are gift vouchers refunded as shop credit?' })).draft.citations).toMatchObject([
      { title: 'Gift vouchers' },
    ]);
  });

  test('pointing at a citation shows its own source', async () => {
    const { id } = await triage({ text: 'When does a refund reach my card?\n\nIs a parcel lost in transit replaced?' });
    const page = await open(`inbox?ticket=${id}`);
    for (const [title, words] of [
      ['Lost parcels', 'replaced for free'],
      ['Refunds', 'five working days'],
    ]) {
      await page.locator('.cited').getByRole('button', { name: title }).hover();
      await page.locator('aside mark', { hasText: words }).waitFor();
    }
    await page.keyboard.press('w');
    expect(await page.getByRole('region', { name: 'Why' }).innerText()).toMatch(
      /Retrieve.*\d\sms.*Keywords found.*Refunds/is,
    );
  });

  test('a correction changes the next triage', async () => {
    const text = 'The courier left my kayak paddle in the rain and the blade has warped.';
    const ticket = await triage({ subject: 'Warped paddle', text });
    const page = await open('try');
    async function categoryOfAnother() {
      await page
        .getByLabel('Message')
        .fill('My kayak paddle was left in the rain by the courier. Its blade has warped.');
      await button(page, 'Triage').click();
      return page.locator('.sheet > header .tag').first().innerText();
    }
    expect(await categoryOfAnother()).not.toBe('Damage');

    await page.goto(`${service.url}/#/inbox?ticket=${ticket.id}`);
    await heading(page, 'Needs a person');
    await page.keyboard.press('u');
    await told(page, 'urgent');
    await page.keyboard.press('c');
    await page.getByLabel('Find or name a category').pressSequentially('Damage\n');
    await page.getByRole('button', { name: 'Damage', pressed: true }).waitFor();
    expect(await feedbackOn(ticket)).toMatchObject({ category: 'Damage', priority: 'urgent' });

    await page.keyboard.type('gt');
    expect(await categoryOfAnother()).toBe('Damage');
    expect((await service.call('GET /v1/tickets?text=kayak')).body.tickets).toHaveLength(1);
  });

  test('with no draft there is a warning and a holding reply, and only public passages can be inserted', async () => {
    await service.call('PUT /v1/documents/tandems', { title: 'Tandems', text: 'A tandem has two saddles.' });
    await service.call('PUT /v1/documents/margins?internal=true', {
      title: 'Margins',
      text: 'A tandem costs us little.',
    });
    const ticket = await triage({ text: 'Please cancel my order for the tandem, the helmet, the pump and the bell.' });
    const page = await open(`inbox?ticket=${ticket.id}`);
    await page.getByText('A person must act').waitFor();
    await page.getByRole('link', { name: 'Margins' }).waitFor();
    expect(await button(page, 'Insert into the reply: Margins').count()).toBe(0);
    expect(await accessibilityFaults(page)).toEqual([]);

    await button(page, 'Use the holding reply').click();
    const reply = page.getByLabel('Your reply');
    expect(await reply.inputValue()).toBe(ticket.holdingReply);
    await reply.evaluate((field) => field.setSelectionRange(3, 3));
    await button(page, 'Insert into the reply: Tandems').click();
    await expect.poll(() => reply.inputValue()).toMatch(/^Hi,\n\nA tandem has two saddles.\n\nThanks/);
    await button(page, 'Discard changes').click();
  });

  test('markup in a message, an article or a category stays text', async () => {
    const markup = `<img src="${receiver.origin}/x" onerror="alert(1)"><script>alert(2)</script><a href="javascript:alert(3)">x</a>`;
    const text = `![x](${receiver.origin}/y) [x](javascript:alert(4)) Zebra lanterns glow for a year. ${markup}`;
    await service.call('PUT /v1/documents/zebra', { title: `Zebra ${markup}`, text });
    const { id } = await triage({ subject: markup, text: `How long do zebra lanterns glow? ${markup}` });
    await service.call(`POST /v1/tickets/${id}/feedback`, { category: markup });

    const page = await open(`inbox?ticket=${id}`);
    await heading(page, markup);
    expect(await page.locator('.message p').innerText()).toContain(markup);
    for (const place of [`inbox?ticket=${id}`, 'knowledge?article=zebra', 'insights']) {
      await page.goto(`${service.url}/#/${place}`);
      await page.locator('.sheet aside, .reader, .bars').getByText(markup).first().waitFor();
      expect(await page.locator('main').locator('img, script, [href^="javascript"]').count()).toBe(0);
    }
  });

  test('a new ticket appears by itself, and its failed delivery is retried', async () => {
    const page = await open('inbox?show=failed');
    await page.getByText('Nothing has failed').waitFor();
    await page.waitForResponse((response) => response.status() === 304);
    refusesEvents = true;
    const { id } = await askForRefund('Undelivered');
    await page.getByText(/Not delivered to/).waitFor();
    refusesEvents = false;
    await button(page, 'Retry').click();
    await until(async () =>
      expect((await service.call(`GET /v1/tickets/${id}/details`)).body.deliveries).toMatchObject([{ status: 'done' }]),
    );
  });

  test('files are uploaded, searched and deleted, and a bad one stops no other', async () => {
    const page = await open('knowledge');
    const file = (name, text) => ({ name, mimeType: '', buffer: Buffer.from(text) });
    const warranty = file('warranty é.md', '# Warranty\n\nEvery tent pole is guaranteed for ten winters.');
    await page.getByLabel('Upload').setInputFiles([file('broken.pdf', 'not a PDF'), warranty]);
    await button(page, 'Add to the articles').click();
    await page.getByText('1 article added').waitFor();
    expect(await page.locator('dialog .problem').innerText()).toMatch(/PDF/);
    await button(page, 'Done').click();

    await page.getByLabel('Search the articles').fill('tent pole');
    await page.locator('.reader mark', { hasText: 'ten winters' }).waitFor();
    await button(page, 'Delete').click();
    await button(page, 'Delete the article').click();
    await page.getByText('No article matches').waitFor();
  });

  test('on a phone, an .eml is tried and kept, and the list and the ticket take turns', async () => {
    const page = await open('try', { viewport: PHONE });
    const buffer = Buffer.from('From: bo@example.com\r\nSubject: By file\r\n\r\nWhen does a refund reach my card?');
    await page.getByLabel('Open an .eml file').setInputFiles({ name: 'a.eml', mimeType: '', buffer });
    await page.locator('aside mark').first().waitFor();
    await button(page, 'Add to the inbox').click();
    await button(page, 'Accept').waitFor();
    expect(await page.getByLabel('Search tickets').isVisible()).toBe(false);
    await page.getByRole('link', { name: 'Tickets', exact: true }).click();
    await page.getByRole('link', { name: /By file/ }).waitFor();
  });

  test('over plain HTTP below a path of a proxy, a dropped file is tried and its draft copied', async () => {
    const proxy = createServer((incoming, outgoing) => {
      const { method, headers, url } = incoming;
      if (!url.startsWith('/support/')) return outgoing.writeHead(404).end();
      const relay = (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
      incoming.pipe(request(`${service.url}${url.replace('/support', '')}`, { method, headers }, relay));
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => proxy.close().closeAllConnections());
    const page = await openPage(browser, `http://${PLAIN_HOST}:${proxy.address().port}/support/#/inbox?key=${API_KEY}`);
    await page.getByRole('link', { name: 'Try', exact: true }).click();
    await page.getByLabel('Message').waitFor();

    await page.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['Subject: Dropped\n\nWhen does a refund reach my card?'], 'a.eml'));
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
    });
    await button(page, 'Copy').click();
    await page.getByLabel('Message').press('ControlOrMeta+v');
    expect(await page.getByLabel('Message').inputValue()).toContain('five working days');
  });

  test('the CSV downloads, and a lost connection is said and survived', async () => {
    await askForRefund('Exported');
    const page = await open('insights');
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Export CSV').click()]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('"Exported"');

    await page.context().setOffline(true);
    await page.getByRole('link', { name: '7 days' }).click();
    expect(await page.getByRole('alert').innerText()).toMatch(/cannot be reached/);
    await page.context().setOffline(false);
    await button(page, 'Try again').click();
    await heading(page, 'Tickets by day');
  });
});
