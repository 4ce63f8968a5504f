import { z } from 'zod';
import { zammadApi } from '../../vendors/apis.js';
import { id, list, moment, text } from '../fields.js';
import { verifyHubSignature } from '../signatures.js';
import type { Post, Vendor } from '../vendor.js';

const AUTHORS: Record<string, Post['author']> = { Customer: 'customer', Agent: 'team' };

const eventSchema = z.object({
  ticket: z.object({ id, title: text, customer: z.object({ firstname: text, lastname: text, email: text }).nullish() }),
  // Empty when the trigger was fired by a change to the ticket alone.
  article: z
    .object({
      id: id.optional(),
      sender: text,
      internal: z.boolean().nullish(),
      content_type: text,
      body: text,
      created_at: moment,
    })
    .nullish(),
});

export const zammad: Vendor = {
  ...zammadApi,
  name: 'zammad',
  // The ids of the three that Zammad comes with, which outlast a renaming.
  priorities: { initial: 2, low: 1, normal: 2, high: 3, urgent: 3 },

  verify: verifyHubSignature,

  async parse(event) {
    const { ticket, article } = eventSchema.parse(event);
    if (!article?.id || article.internal) return null;
    const { customer } = ticket;
    const post: Post = {
      id: article.id,
      author: AUTHORS[article.sender] ?? 'other',
      body: article.content_type === 'text/html' ? { html: article.body } : { text: article.body },
      sender: customer && { name: `${customer.firstname} ${customer.lastname}`, email: customer.email },
      sentAt: article.created_at,
    };
    return { conversation: ticket.id, subject: ticket.title, posts: [post] };
  },

  async addNote(api, ticket, note) {
    // The type matters as much as the flag: an internal article of type "email" is still mailed.
    const privately = { type: 'note', internal: true, sender: 'Agent' };
    const article = { ticket_id: Number(ticket), body: note.text, content_type: 'text/plain', ...privately };
    await api.send('POST', '/api/v1/ticket_articles', article);
  },

  async recentBodies(api, ticket) {
    const articles = await api.get(`/api/v1/ticket_articles/by_ticket/${ticket}`, z.array(z.object({ body: text })));
    return articles.map(({ body }) => body);
  },

  async labels(api, ticket) {
    const path = `/api/v1/tickets/${ticket}`;
    const { tags } = await api.get(`/api/v1/tags?object=Ticket&o_id=${ticket}`, z.object({ tags: list(z.string()) }));
    return {
      tags,
      priority: (await api.get(path, z.object({ priority_id: z.number() }))).priority_id,
      async update({ add, priority }) {
        if (priority) await api.send('PUT', path, { priority_id: priority });
        for (const item of add)
          await api.send('POST', '/api/v1/tags/add', { object: 'Ticket', o_id: Number(ticket), item });
      },
    };
  },

  whoAmI: async (api) => (await api.get('/api/v1/users/me', z.object({ login: z.string() }))).login,
};
