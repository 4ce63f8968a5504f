import { z } from 'zod';
import { intercomApi } from '../../vendors/apis.js';
import { id, list, moment, person, text } from '../fields.js';
import { verifyHubSignature } from '../signatures.js';
import type { Api, Post, Vendor } from '../vendor.js';

const CREATED = 'conversation.user.created';
const TOPICS = [CREATED, 'conversation.user.replied', 'conversation.admin.replied'];
const AUTHORS: Record<string, Post['author']> = {
  user: 'customer',
  lead: 'customer',
  contact: 'customer',
  admin: 'team',
};

const partSchema = z.object({
  id,
  part_type: text,
  body: text,
  created_at: moment,
  author: person.extend({ type: text }).nullish(),
});
const conversationSchema = z.object({
  id,
  created_at: moment,
  source: partSchema.omit({ id: true }).extend({ subject: text }).nullish(),
  conversation_parts: z.object({ conversation_parts: list(partSchema) }).nullish(),
  tags: z.object({ tags: list(z.object({ name: z.string() })) }).nullish(),
});

/** The app's version decides whether a webhook's opening message is HTML or text. */
const isHtml = (body: string) => /^\s*<[a-z][^>]*>/i.test(body) && body.trimEnd().endsWith('>');

function toPost({ id, part_type, body, created_at, author }: z.output<typeof partSchema>): Post {
  // A reply that also assigns, opens or closes has that as its type.
  const isMessage = !part_type.includes('note') && (body !== '' || /^(?:comment)?$/.test(part_type));
  return {
    id,
    author: (isMessage && AUTHORS[author?.type ?? '']) || 'other',
    body: isHtml(body) ? { html: body } : { text: body },
    sender: author,
    sentAt: created_at,
  };
}

const me = (api: Api) => api.get('/me', z.object({ id, name: text }));
const read = (api: Api, conversation: string) => api.get(`/conversations/${conversation}`, conversationSchema);

export const intercom: Vendor = {
  ...intercomApi('2.14'),
  name: 'intercom',

  verify: verifyHubSignature,

  async parse(event) {
    const { topic } = z.object({ topic: z.string() }).parse(event);
    if (!TOPICS.includes(topic)) return null;
    const { item } = z.object({ data: z.object({ item: conversationSchema }) }).parse(event).data;
    const { source, created_at } = item;
    const opening = topic === CREATED && source ? [{ ...source, id: 'first', created_at }] : [];
    const { textOfHtml } = await import('../../messages/body.js');
    return {
      conversation: item.id,
      subject: source && (isHtml(source.subject) ? textOfHtml(source.subject) : source.subject),
      posts: [...opening, ...(item.conversation_parts?.conversation_parts ?? [])].map(toPost),
    };
  },

  async addNote(api, conversation, { html }) {
    const note = { message_type: 'note', type: 'admin', admin_id: (await me(api)).id, body: html };
    await api.send('POST', `/conversations/${conversation}/reply`, note);
  },

  async recentBodies(api, conversation) {
    return (await read(api, conversation)).conversation_parts?.conversation_parts.map(({ body }) => body) ?? [];
  },

  async labels(api, conversation) {
    return {
      tags: (await read(api, conversation)).tags?.tags.map(({ name }) => name) ?? [],
      async update({ add }) {
        const admin = await me(api);
        for (const name of add) {
          // This creates the tag, or gives the one of that name.
          const tag = await api.send('POST', '/tags', { name }, z.object({ id }));
          await api.send('POST', `/conversations/${conversation}/tags`, { id: tag.id, admin_id: admin.id });
        }
      },
    };
  },

  whoAmI: async (api) => (await me(api)).name,
};
