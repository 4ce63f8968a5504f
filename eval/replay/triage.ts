import { type App, createApp } from '../../src/app.js';
import type { PastTicket } from '../../src/classify/examples/store.js';
import { rawFromFields } from '../../src/messages/fields.js';
import { parseMessage } from '../../src/messages/parse.js';
import type { Triage } from '../../src/result.js';
import { bodyOf } from '../answers/drafted.js';
import { inTurn } from '../trial/trial.js';
import type { Replayed } from './case.js';
import { LOWEST_TRIED } from './threshold.js';

/** The agent is given each request alone, and nothing is stored, so no ticket tells it of another. */
export async function triageAll(app: App, tickets: readonly PastTicket[]): Promise<Replayed[]> {
  const { settings, log } = app;
  // The threshold also steers the search, so what a lower one gives is found by running with it.
  const bolder = await createApp(
    { ...settings, minConfidence: LOWEST_TRIED },
    { log, wrapModels: () => ({ ...app.models, close: async () => {} }) },
  );
  const draftOf = ({ draft, language, confidence }: Triage) =>
    draft && { draft, body: bodyOf(draft, language, settings.reply), confidence };
  try {
    return await inTurn('Replaying', tickets, log, async (ticket) => {
      const { subject, text, from } = ticket;
      const message = await parseMessage(rawFromFields({ subject, text, from: from ?? undefined }));
      const { triage, embedding } = await app.agent.triage({ message });
      const isDoubtful =
        !triage.draft && triage.confidence >= LOWEST_TRIED && triage.confidence < settings.minConfidence;
      const best = draftOf(isDoubtful ? (await bolder.agent.triage({ message })).triage : triage);
      return { ticket, triage, best, embedding: embedding?.vector ?? null };
    });
  } finally {
    await bolder.close();
  }
}
