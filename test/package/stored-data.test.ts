import { execFileSync } from 'node:child_process';
import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createApp } from '../../src/app.js';
import { loadSettings } from '../../src/config/load.js';
import { importDatabase } from '../../src/db/backup/import.js';
import { silentLog } from '../../src/log.js';
import { packagePath, version } from '../../src/package.js';
import { databases, scratchFolder } from '../support/database.js';
import { NO_MODELS } from '../support/library.js';

const folder = packagePath('test/fixtures/stored-data');
const versions = readdirSync(folder).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []);
const asJson = (value) => JSON.parse(JSON.stringify(value));

test('this version has a fixture, which "npm run fixture" writes', () => {
  expect(versions).toContain(version);
});

const readableIn = (release) => JSON.parse(readFileSync(join(folder, `${release}.json`), 'utf8'));

async function open(location, release) {
  // Categories are settings. What is stored is how many examples each has.
  const categories = readableIn(release).categories.map(({ examples: _, ...configured }) => configured);
  const overrides = { ...location, categories, models: NO_MODELS };
  const app = await createApp(await loadSettings({ config: false, env: {}, overrides }), { log: silentLog });
  onTestFinished(() => app.close());
  return app;
}

async function expectWholeAndWorking({ classifier, tickets, knowledge }, release) {
  const then = readableIn(release);
  expect(await classifier.categories()).toMatchObject(then.categories);
  expect(asJson((await tickets.list({ limit: 100 })).tickets)).toMatchObject(then.tickets);
  const listed = await knowledge.listDocuments({ limit: 100 });
  expect(asJson(await Promise.all(listed.map(({ id }) => knowledge.readDocument(id))))).toMatchObject(then.articles);

  const citations = then.tickets.flatMap(({ draft }) => draft?.citations ?? []);
  const isCurrent = ({ document, version }) => listed.some((it) => it.document === document && it.version === version);
  expect(new Set(citations.map(isCurrent))).toEqual(new Set([true, false]));
  for (const { document, version, start, end, quote } of citations) {
    expect((await knowledge.textOf(document, version)).slice(start, end)).toBe(quote);
  }

  const queued = then.tickets.find(({ status }) => status === 'queued');
  await tickets.drain();
  const { status, evidence } = await tickets.get(queued.id);
  expect(status).toBe('done');
  expect(evidence.map(({ title }) => title)).toContainEqual(expect.stringMatching(/export/i));
}

test.each(versions)('the data folder that %s wrote opens whole, and work goes on with it', async (release) => {
  const dataDir = scratchFolder();
  const input = brotliDecompressSync(readFileSync(join(folder, `${release}.tar.br`)));
  execFileSync('tar', ['-xf', '-', '--no-same-owner', '-C', dataDir], { input });
  await expectWholeAndWorking(await open({ dataDir }, release), release);
});

for (const { name, available, location } of databases) {
  describe.skipIf(!available)(name, () => {
    test.each(versions)('the export that %s wrote loads whole, and work goes on with it', async (release) => {
      const app = await open(await location(), release);
      await importDatabase(app.database.db, createReadStream(join(folder, `${release}.jsonl.gz`)), release);
      await expectWholeAndWorking(app, release);
    });
  });
}
