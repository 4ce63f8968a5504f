import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createClassifier } from '../../src/classify/classifier.js';
import { loadSettings } from '../../src/config/load.js';
import { silentLog } from '../../src/log.js';
import { requestText } from '../../src/messages/request-text.js';
import { anyLocation, scratchFolder } from '../support/database.js';
import { sharedModels } from '../support/models.js';
import { jsonMessage, openTickets } from '../support/tickets.js';

export const noModels = { embedder: async () => null, reranker: async () => null, chat: async () => null };
export const localModels = sharedModels;

/** An invented bicycle shop's history. Its category names say nothing, so only examples can place a ticket. */
export const history = {
  Q1: [
    'My parcel has not arrived yet',
    'Where is the bike that I ordered last week?',
    'The tracking page for my parcel shows nothing',
    'The courier says delivered but there is no parcel',
    'When will my order be shipped?',
    'My delivery is five days late',
  ],
  Q2: [
    'The brakes squeak when I stop',
    'My chain keeps slipping off the gears',
    'The rear wheel wobbles after a week of riding',
    'The front brake rubs against the wheel',
    'The gears will not shift and the chain rattles',
    'My tyre is flat again, the wheel loses air',
  ],
  Q3: [
    'Please send an invoice for my company',
    'The invoice shows the wrong VAT number',
    'I need a receipt for my payment',
    'Can you put our new address on the invoice?',
    'The amount on the receipt does not match my payment',
    'Where can I download last year’s invoices?',
  ],
};

export function fileOf(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const csvOf = (header, rows) => [header, ...rows.map((row) => row.map((cell) => `"${cell}"`))].join('\n');
export const historyRows = Object.entries(history).flatMap(([label, texts]) => texts.map((text) => [text, label]));
export const historyFile = () => fileOf('history.csv', csvOf('text,label', historyRows));

/** A classifier on a real database. Corrections go through another one, as they do between processes. */
export async function openDesk({ models = noModels, config = {}, location = undefined } = {}) {
  const place = location ?? (await anyLocation());
  const { tickets, db, rows } = await openTickets({ location: place, overrides: config });
  const settings = await loadSettings({ config: false, env: {}, overrides: config });
  const warnings = [];
  const parts = { db, models, settings, log: { ...silentLog, warn: (message) => warnings.push(message) } };
  const classifier = createClassifier(parts);
  onTestFinished(() => classifier.close());
  return {
    ...{ classifier, tickets, parts, rows, warnings, location: place },
    async ask(text, more = {}) {
      const request = { subject: '', text, from: null, ...more };
      const [embedding = null] = (await (await models.embedder())?.embed([requestText(request)], 'query')) ?? [];
      return classifier.classify({ ...request, embedding });
    },
    async correct(text, feedback, from = undefined) {
      const { id } = await tickets.triageNow(jsonMessage({ text, from }));
      await tickets.feedback(id, feedback);
      return id;
    },
  };
}
