import { expect, onTestFinished, test } from 'vitest';
import { createApp } from '../../src/app.js';
import { loadSettings } from '../../src/config/load.js';
import { silentLog } from '../../src/log.js';
import { articles } from '../support/articles.js';
import { startChatServer } from '../support/chat-server.js';
import { anyLocation } from '../support/database.js';
import { folderOf, NO_MODELS } from '../support/library.js';
import { jsonMessage } from '../support/tickets.js';

const text = 'Can I get a refund for a day pass that I have not used?';
const script = {
  queries: { questions: [text], paraphrases: [], general: text },
  draft: ({ sources }) => ({
    parts: [
      {
        source: sources.find(({ title }) => title.includes('Refunds')).source,
        text: 'You can get a refund for an unused day pass within 14 days.',
      },
    ],
    certainty: 'sure',
  }),
  verify: { notes: '', unsupported: [] },
};

test.each(['extractive', 'generated'])(
  '%s drafts that the team keeps rejecting stop, and the result says why',
  async (mode) => {
    const server = await startChatServer(script);
    const models = { ...NO_MODELS, ...(mode === 'generated' && { chat: server.settings }) };
    const overrides = { ...(await anyLocation()), models, minConfidence: 0.4 };
    const app = await createApp(await loadSettings({ config: false, env: {}, overrides }), { log: silentLog });
    onTestFinished(() => Promise.all([app.close(), server.close()]));
    await app.knowledge.ingest(folderOf(articles));
    const ask = (id) => app.tickets.triageNow(jsonMessage({ id, text }));

    const stated = new Set();
    for (let at = 0; at < 30; at++) {
      const { id, draft, confidence } = await ask(`${at}`);
      expect(draft.mode).toBe(mode);
      stated.add(confidence);
      await app.tickets.feedback(id, { draft: 'rejected' });
    }
    expect(stated.size).toBe(1);
    const { draft, reasons } = await ask('next');
    expect(draft).toBeNull();
    expect(reasons).toContainEqual(expect.stringContaining('earlier drafts lowered the confidence'));
  },
);
