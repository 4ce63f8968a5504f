// Times each step of learning on the embedded database: node dist/eval/bench/learning.js tickets.csv
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createApp } from '../../src/app.js';
import { createClassifier } from '../../src/classify/classifier.js';
import { readHistory } from '../../src/classify/learn/history/read.js';
import { storeTickets } from '../../src/classify/learn/learn.js';
import { loadSettings } from '../../src/config/load.js';
import { silentLog as log } from '../../src/log.js';
import { rawFromFields } from '../../src/messages/fields.js';
import { requestText } from '../../src/messages/request-text.js';
import { withCache } from '../../src/models/cache.js';

const TICKETS_TIMED = 100;

const dataDir = await mkdtemp(join(tmpdir(), 'firstreply-bench-'));
const settings = await loadSettings({ config: false, overrides: { dataDir } });
const app = await createApp({ ...settings, databaseUrl: undefined }, { log });
// The cache keeps the time of embedding out of the time of storing.
const parts = { db: app.database.db, models: withCache(app.models, join(dataDir, 'cache')), settings, log };
const [classifier, later] = [createClassifier(parts), createClassifier(parts)];

async function timed<Value>(step: string, work: () => Promise<Value>, repeats = 1): Promise<Value> {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const value = await work();
  const { user, system } = process.cpuUsage(used);
  const seconds = (milliseconds: number) => (milliseconds / 1000 / repeats).toFixed(3);
  console.log(`${step}: ${seconds(performance.now() - start)} s, ${seconds((user + system) / 1000)} s of CPU`);
  return value;
}

try {
  const { tickets } = await readHistory(process.argv[2] ?? 'tickets.csv');
  const embedder = await parts.models.embedder();
  const texts = tickets.map(requestText);
  const vectors = await timed(`Embedding ${texts.length} tickets`, async () => embedder?.embed(texts, 'query'));
  const requests = tickets.map(({ subject, text, from }, at) => ({
    subject,
    text,
    from,
    embedding: vectors?.[at] ?? null,
  }));
  const [first] = requests;
  if (!first) throw new Error('The file has no tickets');

  await timed('Storing and indexing', () => storeTickets(parts, tickets));
  await timed('Fitting', () => classifier.classify(first));
  await timed('The first ticket of another process', () => later.classify(first));
  const spread = requests.filter((_, at) => at % Math.ceil(requests.length / TICKETS_TIMED) === 0);
  const inTurn = async () => {
    for (const request of spread) await later.classify(request);
  };
  await timed('A ticket', inTurn, spread.length);

  const { id } = await app.tickets.triageNow({
    account: 'api',
    channel: 'api',
    raw: rawFromFields({ text: first.text }),
  });
  await app.tickets.feedback(id, { category: 'corrected' });
  const { category } = await timed('The first ticket after a correction', () => later.classify(first));
  console.log(`Its category: ${category}`);
} finally {
  for (const part of [classifier, later, app]) await part.close();
  await rm(dataDir, { recursive: true, force: true });
}
