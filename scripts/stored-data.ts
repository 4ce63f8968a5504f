/**
 * Writes this version's fixtures for the promise that stored data survives an upgrade: the data folder of the example
 * company after some use, its export, and beside them what was readable then.
 */
import { execFileSync } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { type App, createApp } from '../src/app.js';
import { loadSettings } from '../src/config/load.js';
import { exportToFile } from '../src/db/backup/files.js';
import type { Article } from '../src/knowledge/article.js';
import { openSource } from '../src/knowledge/sources/open.js';
import { silentLog } from '../src/log.js';
import { rawFromFields } from '../src/messages/fields.js';
import { readMessages } from '../src/messages/inputs.js';
import { packagePath } from '../src/package.js';
import { unreleasedFixture } from './fixtures.js';

const via = { account: 'support', channel: 'file' };

async function use(app: App): Promise<void> {
  const { knowledge, tickets } = app;
  const articles: Article[] = [];
  for await (const item of (await openSource(packagePath('examples/articles'), app)).items) {
    if ('text' in item) articles.push(item);
  }
  await knowledge.ingestArticles('articles', articles);

  const drafted: { id: string; cited: string }[] = [];
  for await (const input of readMessages(packagePath('examples/inbox'))) {
    if ('error' in input) throw new Error(input.error);
    const { id, draft } = await tickets.triageNow({ ...via, ref: basename(input.ref), raw: input.raw });
    if (draft?.citations[0]) drafted.push({ id, cited: draft.citations[0].document });
  }
  const [first, second] = drafted;
  if (!first || !second) throw new Error('The example inbox got too few drafts');
  await tickets.feedback(first.id, { category: 'Security', draft: 'edited', text: 'We have reset it for you.' });

  // One cited article then changes, and another goes.
  const later = articles
    .filter(({ key }) => key !== second.cited)
    .map((article) => (article.key === first.cited ? { ...article, text: `Revised.\n\n${article.text}` } : article));
  await knowledge.ingestArticles('articles', later);

  await tickets.accept({ ...via, raw: rawFromFields({ id: 'failed', text: '' }), unreadable: 'It is over 50 MB.' });
  await tickets.accept({ ...via, raw: rawFromFields({ id: 'queued', text: 'How do I export my invoices?' }) });
}

async function readBack({ classifier, knowledge, tickets }: App) {
  const articles = [];
  for (const { id } of await knowledge.listDocuments({ limit: 100 })) articles.push(await knowledge.readDocument(id));
  return { tickets: (await tickets.list({ limit: 100 })).tickets, articles, categories: await classifier.categories() };
}

/** Postgres keeps three near copies of its catalogue, which Brotli's widest window stores once. */
function archiveOf(folder: string): Buffer {
  const tar = execFileSync('tar', ['-cf', '-', '-C', folder, 'postgres'], { maxBuffer: 2 ** 30 });
  return brotliCompressSync(tar, {
    params: { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 },
  });
}

const readable = await unreleasedFixture('stored-data', '.json');
const exported = await unreleasedFixture('stored-data', '.jsonl.gz');
const archived = await unreleasedFixture('stored-data', '.tar.br');
const dataDir = await mkdtemp(join(tmpdir(), 'firstreply-fixture-'));
const settings = await loadSettings({
  config: packagePath('examples/firstreply.yaml'),
  env: {},
  overrides: { dataDir },
});
const app = await createApp(settings, { log: { ...silentLog, warn: console.error } });
try {
  try {
    await use(app);
    await writeFile(readable, `${JSON.stringify(await readBack(app))}\n`);
    console.log(await exportToFile(app.database.db, exported));
  } finally {
    await app.close();
  }
  await writeFile(archived, archiveOf(dataDir));
} finally {
  await rm(dataDir, { recursive: true });
}
