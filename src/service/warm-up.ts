import type { App } from '../app.js';
import { detectLanguage } from '../files/language.js';
import type { ServiceRole } from '../http/parts.js';
import { rawFromFields } from '../messages/fields.js';
import { parseMessage } from '../messages/parse.js';

/** Loads now what commands load on first use. Later, it would hold up the event loop while webhooks wait. */
export async function warmUp({ tickets, agent, models }: App, roles: readonly ServiceRole[]): Promise<void> {
  const queue = tickets.prepare();
  if (!roles.includes('worker')) return queue;
  // The agent sets this aside at its first step, so no model is asked.
  const text = 'Thank you';
  const thanks = parseMessage(rawFromFields({ text })).then((message) => agent.triage({ message }));
  await Promise.all([queue, thanks, detectLanguage(text)]);
  // A first download can take minutes, and tickets can be accepted meanwhile.
  void Promise.allSettled([models.embedder(), models.reranker(), models.reader()]);
}
