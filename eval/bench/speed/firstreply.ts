import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { createApp } from '../../../src/app.js';
import { rawFromFields } from '../../../src/messages/fields.js';
import { setV8Flags } from '../../../src/v8-flags.js';
import { benchSettings, log } from '../setup.js';
import { type Job, type Side, WARM_UP } from './side.js';

/** The product as its command runs it: default settings, a new embedded database, and no cache of the models' answers. */
export async function openSide({ corpus, scratch }: Job): Promise<Side> {
  setV8Flags();
  const app = await createApp(await benchSettings({ dataDir: await mkdtemp(join(scratch, 'data-')) }), { log });
  const embedder = await app.models.embedder();
  if (!embedder) throw new Error('The embedder is needed');
  await embedder.embed(Array(16).fill(WARM_UP), 'passage');
  return {
    note: `firstreply ran its models on the ${embedder.runtime} runtime.`,
    ingest: async () => (await app.knowledge.ingest(corpus)).embedded,
    async answer({ id, subject, text }) {
      const raw = rawFromFields({ id, subject, text });
      const result = await app.tickets.triageNow({ account: 'bench', channel: 'library', raw });
      if (result.status !== 'done') throw new Error(`Question ${id} ended as ${result.status}`);
      const { evidence, draft, provenance } = result;
      if (provenance.degraded.length > 0) throw new Error(`Question ${id} was degraded: ${provenance.degraded}`);
      return { documents: evidence.map(({ document }) => document), drafted: !!draft, stages: provenance.timings };
    },
    close: () => app.close(),
  };
}
