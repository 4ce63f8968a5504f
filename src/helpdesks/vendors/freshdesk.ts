import { z } from 'zod';
import { freshdeskApi } from '../../vendors/apis.js';
import { id, list, moment, person, text } from '../fields.js';
import { matches } from '../signatures.js';
import type { Api, Post, Vendor } from '../vendor.js';

const OUTBOUND_EMAIL = 10;
const PAGE_SIZE = 100;
const MAX_PAGES = 10;

const ticketSchema = z.object({
  subject: text,
  description: text,
  source: z.number().nullish(),
  created_at: moment,
  requester_id: id,
  requester: person.nullish(),
  tags: list(z.string()),
  priority: z.number(),
});
const conversationsSchema = z.array(
  z.object({ id, body: text, incoming: z.boolean(), private: z.boolean(), user_id: id.nullish(), created_at: moment }),
);

/** All that followed the ticket's description, oldest first. */
async function conversationsOf(api: Api, ticket: string) {
  const all: z.output<typeof conversationsSchema> = [];
  for (let page = 1; page <= MAX_PAGES && all.length === (page - 1) * PAGE_SIZE; page++) {
    const path = `/api/v2/tickets/${ticket}/conversations?per_page=${PAGE_SIZE}&page=${page}`;
    all.push(...(await api.get(path, conversationsSchema)));
  }
  return all;
}

export const freshdesk: Vendor = {
  ...freshdeskApi,
  name: 'freshdesk',
  priorities: { initial: 1, low: 1, normal: 2, high: 3, urgent: 4 },

  // Freshdesk signs nothing, but sends whatever header the rule names.
  verify: ({ headers }, secret) => matches(headers['x-webhook-secret'], secret),

  // Its templates have no message id, so the webhook only names the ticket, and the API tells the rest.
  async parse(event, { api }) {
    const conversation = z.object({ ticket_id: id }).parse(event).ticket_id;
    const ticket = await api.get(`/api/v2/tickets/${conversation}?include=requester`, ticketSchema);
    const sender = ticket.requester;
    const first: Post = {
      id: 'first',
      author: ticket.source === OUTBOUND_EMAIL ? 'other' : 'customer',
      body: { html: ticket.description },
      sender,
      sentAt: ticket.created_at,
    };
    const later = (await conversationsOf(api, conversation)).map((entry): Post => {
      // An agent's answer by mail can be incoming too, so only the requester counts as the customer.
      const incomingAuthor = entry.user_id === ticket.requester_id ? 'customer' : 'other';
      const author = entry.private ? 'other' : entry.incoming ? incomingAuthor : 'team';
      return { id: entry.id, author, body: { html: entry.body }, sender, sentAt: entry.created_at };
    });
    return { conversation, subject: ticket.subject, posts: [first, ...later] };
  },

  async addNote(api, ticket, { html }) {
    await api.send('POST', `/api/v2/tickets/${ticket}/notes`, { body: html, private: true });
  },

  recentBodies: async (api, ticket) => (await conversationsOf(api, ticket)).map(({ body }) => body),

  async labels(api, ticket) {
    const path = `/api/v2/tickets/${ticket}`;
    const { tags, priority } = await api.get(path, ticketSchema);
    return {
      tags,
      priority,
      async update({ add, priority }) {
        await api.send('PUT', path, { tags: [...tags, ...add], priority });
      },
    };
  },

  whoAmI: async (api) => (await api.get('/api/v2/agents/me', z.object({ contact: person }))).contact.name,
};
