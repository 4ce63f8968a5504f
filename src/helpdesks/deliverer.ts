import type { Deliverer, Delivery } from '../tickets/delivery/deliverer.js';
import { applyLabels } from './labels.js';
import { composeNote, type Note } from './note.js';
import type { Api, Vendor } from './vendor.js';

export function createDeliverer(vendor: Vendor, helpdeskApi: Api): Deliverer {
  return {
    target: vendor.name,
    wants: ({ account, result }) => account === vendor.name && result.status === 'done' && result.action !== 'ignore',
    async deliver(delivery) {
      const { result } = delivery;
      if (result.status !== 'done') return { status: 'skipped', reason: 'It could not be triaged' };
      const api = helpdeskApi.until(delivery.signal);
      const conversation = String(delivery.origin.conversation);

      const withheld = await postOnce(composeNote(result), { vendor, api, conversation, delivery });
      const isStale = withheld !== null;
      // "Any news?" overtakes a draft, but what the ticket is about and how urgent it is still hold.
      await applyLabels(await vendor.labels(api, conversation), { triage: result, isStale, vendor, delivery });
      return isStale ? { status: 'skipped', reason: withheld } : { status: 'done' };
    },
  };
}

/** Gives the reason if it posts nothing. */
async function postOnce(note: Note, to: { vendor: Vendor; api: Api; conversation: string; delivery: Delivery }) {
  const { vendor, api, conversation, delivery } = to;
  if (delivery.progress.note === 'posted') return null;
  // No helpdesk takes an idempotency key. After an attempt whose end is unknown, look for the id that ends each note.
  const bodies = delivery.progress.note === 'posting' ? await vendor.recentBodies(api, conversation) : [];
  if (!bodies.some((body) => body.includes(delivery.result.id))) {
    const { answered, overtaken } = await delivery.threadSince();
    if (answered) return 'The team has already replied';
    if (overtaken) return 'The customer has written again';
    await delivery.save({ note: 'posting' });
    await vendor.addNote(api, conversation, note);
  }
  await delivery.save({ note: 'posted' });
  return null;
}
