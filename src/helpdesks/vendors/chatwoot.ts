import { z } from 'zod';
import { chatwootApi } from '../../vendors/apis.js';
import { id, list, moment, person, text } from '../fields.js';
import { hmac, isFresh, matches } from '../signatures.js';
import type { Post, Vendor } from '../vendor.js';

const messageSchema = z.object({
  id,
  content: text,
  message_type: z.string(),
  private: z.boolean().nullish(),
  created_at: moment,
  account: z.object({ id }),
  sender: person.extend({ type: text }).nullish(),
  conversation: z.object({ id, additional_attributes: z.object({ mail_subject: text }).nullish() }),
});

function authorOf({ private: isPrivate, message_type, sender }: z.output<typeof messageSchema>): Post['author'] {
  if (isPrivate) return 'other';
  if (message_type === 'incoming') return 'customer';
  return message_type === 'outgoing' && sender?.type === 'user' ? 'team' : 'other';
}

/** Each account numbers its own conversations, so one is named as "account/number". */
const pathOf = (conversation: string) => `/api/v1/accounts/${conversation.replace('/', '/conversations/')}`;

export const chatwoot: Vendor = {
  ...chatwootApi,
  name: 'chatwoot',
  priorities: { initial: null, low: 'low', normal: 'medium', high: 'high', urgent: 'urgent' },

  verify({ headers, body, query }, secret) {
    // Before 4.11.2 Chatwoot signs nothing, and the URL is the only place for a secret.
    if (query.has('secret')) return matches(query.get('secret'), secret);
    const timestamp = String(headers['x-chatwoot-timestamp']);
    const expected = `sha256=${hmac('sha256', secret, `${timestamp}.`, body).toString('hex')}`;
    return matches(headers['x-chatwoot-signature'], expected) && isFresh(Number(timestamp) * 1000);
  },

  async parse(event) {
    if (z.object({ event: z.string() }).parse(event).event !== 'message_created') return null;
    const message = messageSchema.parse(event);
    const { account, conversation, content, sender, created_at } = message;
    return {
      conversation: `${account.id}/${conversation.id}`,
      subject: conversation.additional_attributes?.mail_subject,
      posts: [{ id: message.id, author: authorOf(message), body: { text: content }, sender, sentAt: created_at }],
    };
  },

  async addNote(api, conversation, { markdown }) {
    const message = { content: markdown, message_type: 'outgoing', private: true };
    await api.send('POST', `${pathOf(conversation)}/messages`, message);
  },

  async recentBodies(api, conversation) {
    const schema = z.object({ payload: list(z.object({ content: text })) });
    return (await api.get(`${pathOf(conversation)}/messages`, schema)).payload.map(({ content }) => content);
  },

  async labels(api, conversation) {
    const path = pathOf(conversation);
    const schema = z.object({ labels: z.array(z.string()), priority: z.string().nullable().default(null) });
    const { labels, priority } = await api.get(path, schema);
    return {
      tags: labels,
      priority,
      async update({ add, priority }) {
        if (priority) await api.send('POST', `${path}/toggle_priority`, { priority });
        await api.send('POST', `${path}/labels`, { labels: [...labels, ...add] });
      },
    };
  },

  whoAmI: async (api) => (await api.get('/api/v1/profile', z.object({ name: z.string() }))).name,
};
