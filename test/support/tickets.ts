import { onTestFinished } from 'vitest';
import { createClassifier } from '../../src/classify/classifier.js';
import { loadSettings } from '../../src/config/load.js';
import { openDatabase } from '../../src/db/database.js';
import { silentLog } from '../../src/log.js';
import { rawFromFields } from '../../src/messages/fields.js';
import { createTickets } from '../../src/tickets/tickets.js';
import { anyLocation } from './database.js';

const noModels = { embedder: async () => null, reranker: async () => null, chat: async () => null };

/** An agent that answers at once, for tests of what happens around it. */
export const quickTriager = async ({ message }) => ({
  triage: {
    kind: message.kind,
    language: 'en',
    category: 'billing',
    categories: [],
    priority: /urgent/i.test(message.subject) ? 'urgent' : 'normal',
    sentiment: 'neutral',
    team: null,
    action: message.kind === 'request' ? 'reply' : 'ignore',
    confidence: 1,
    requestType: 'question',
    warnings: [],
    holdingReply: null,
    reasons: [],
    draft: { mode: 'extractive', text: 'Refunds take five days', citations: [] },
    evidence: [],
    solved: [],
    provenance: { queries: [], models: {}, timings: {}, tokens: { input: 0, output: 0 }, degraded: [] },
  },
  citedDocuments: [],
  embedding: { model: 'test', vector: Float32Array.of(1, 0) },
});

/** Real tickets on a real database, closed when the test ends. */
export async function openTickets({
  location,
  triager = quickTriager,
  deliverers = [],
  overrides,
  env = {},
  graceMs,
} = {}) {
  const place = location ?? (await anyLocation());
  const settings = await loadSettings({ config: false, env, overrides: { ...place, ...overrides } });
  const database = await openDatabase(settings);
  const classifier = createClassifier({ db: database.db, models: noModels, settings, log: silentLog });
  const warnings = [];
  const log = { ...silentLog, warn: (message) => warnings.push(message) };
  const tickets = createTickets({ database, settings, log, triager, classifier, deliverers, graceMs });
  const stop = new AbortController();
  let working;
  onTestFinished(async () => {
    stop.abort();
    await working;
    await tickets.close();
    await classifier.close();
    await database.close();
  });
  return {
    tickets,
    db: database.db,
    warnings,
    rows: async (query) => (await database.pool.query(query)).rows,
    startWorking() {
      working = tickets.work(stop.signal);
    },
  };
}

export const jsonMessage = (fields, more = {}) => ({
  account: 'api',
  channel: 'api',
  raw: rawFromFields({ text: 'Where is my refund?', ...fields }),
  ...more,
});

export function mailMessage({ text = 'Where is my refund?', ...headers }, more = {}) {
  const lines = Object.entries({ From: 'ada@example.com', Subject: 'Refund', ...headers }).map((pair) =>
    pair.join(': '),
  );
  const bytes = Buffer.from(`${lines.join('\r\n')}\r\n\r\n${text}\r\n`);
  return { account: 'support', channel: 'imap', raw: { format: 'mime', bytes }, ...more };
}

/** A deliverer that keeps what it is given, and then does as `behave` says. */
export function recordingDeliverer(behave = async (_delivery, _attempt) => {}, target = 'notes') {
  const seen = [];
  return {
    target,
    seen,
    wants: ({ result }) => result.status === 'done',
    async deliver(delivery) {
      seen.push({ ...delivery, ...(await delivery.threadSince()), progress: { ...delivery.progress }, at: Date.now() });
      return (await behave(delivery, seen.length)) ?? { status: 'done' };
    },
  };
}
