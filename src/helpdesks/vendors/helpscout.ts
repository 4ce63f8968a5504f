import { z } from 'zod';
import { helpscoutApi } from '../../vendors/apis.js';
import { id, list, moment, text } from '../fields.js';
import { hmac, matches } from '../signatures.js';
import type { Api, Post, Vendor } from '../vendor.js';

const EVENTS = ['convo.created', 'convo.customer.reply.created', 'convo.agent.reply.created'];

const customerSchema = z.object({ first: text, last: text, email: text });
const threadSchema = z.object({
  id,
  type: text,
  state: text,
  body: text,
  createdAt: moment,
  createdBy: z.object({ type: text }).nullish(),
  customer: customerSchema.nullish(),
});
const threadsSchema = z.object({ _embedded: z.object({ threads: list(threadSchema) }).nullish() });
const conversationSchema = threadsSchema.extend({ id, subject: text, primaryCustomer: customerSchema.nullish() });

async function latestThreads(api: Api, conversation: string) {
  return (await api.get(`/v2/conversations/${conversation}/threads`, threadsSchema))._embedded?.threads ?? [];
}

function authorOf({ type, state, createdBy }: z.output<typeof threadSchema>): Post['author'] {
  if (state && state !== 'published') return 'other';
  if (createdBy?.type === 'customer' && /^(?:customer|chat|beaconchat)$/.test(type)) return 'customer';
  return createdBy?.type === 'user' && /^(?:message|reply|chat|beaconchat)$/.test(type) ? 'team' : 'other';
}

export const helpscout: Vendor = {
  ...helpscoutApi,
  name: 'helpscout',

  verify: ({ headers, body }, secret) =>
    matches(headers['x-helpscout-signature'], hmac('sha1', secret, body).toString('base64')),

  async parse(event, { headers, api }) {
    if (!EVENTS.includes(String(headers['x-helpscout-event']))) return null;
    const { id: conversation, subject, primaryCustomer, _embedded } = conversationSchema.parse(event);
    const threads = _embedded?.threads.length ? _embedded.threads : await latestThreads(api, conversation);
    const posts = threads
      .toSorted((a, b) => Number(a.createdAt) - Number(b.createdAt) || Number(a.id) - Number(b.id))
      .map((thread): Post => {
        const customer = thread.customer?.email ? thread.customer : primaryCustomer;
        const sender = customer && { name: `${customer.first} ${customer.last}`, email: customer.email };
        return {
          id: thread.id,
          author: authorOf(thread),
          body: { html: thread.body },
          sender,
          sentAt: thread.createdAt,
        };
      });
    return { conversation, subject, posts };
  },

  async addNote(api, conversation, { html }) {
    await api.send('POST', `/v2/conversations/${conversation}/notes`, { text: html });
  },

  recentBodies: async (api, conversation) => (await latestThreads(api, conversation)).map(({ body }) => body),

  async labels(api, conversation) {
    const path = `/v2/conversations/${conversation}`;
    const schema = z.object({ tags: list(z.object({ tag: z.string() })) });
    const tags = (await api.get(path, schema)).tags.map(({ tag }) => tag);
    return {
      tags,
      async update({ add }) {
        await api.send('PUT', `${path}/tags`, { tags: [...tags, ...add] });
      },
    };
  },

  whoAmI: async (api) => (await api.get('/v2/users/me', z.object({ email: z.string() }))).email,
};
