import { z } from 'zod';
import { describeError, FirstreplyError } from '../../errors.js';
import { zendeskApi } from '../../vendors/apis.js';
import { id, list, moment, person, text } from '../fields.js';
import { hmac, isFresh, matches } from '../signatures.js';
import type { EventContext, Post, Vendor } from '../vendor.js';

const CREATED = 'zen:event-type:ticket.created';
const COMMENT_ADDED = 'zen:event-type:ticket.comment_added';
// Zendesk waits 12 seconds for the answer to a webhook.
const LOOK_UP_MS = 5000;

const commentSchema = z.object({
  id,
  body: text,
  html_body: text,
  is_public: z.boolean(),
  author: z.object({ id, is_staff: z.boolean() }),
});
const eventSchema = z.object({
  time: moment,
  detail: z.object({
    id,
    subject: text,
    description: text,
    is_public: z.boolean().nullish(),
    requester_id: id.nullish(),
    submitter_id: id.nullish(),
  }),
});
const userSchema = z.object({ user: person.extend({ role: text }) });
const ticketSchema = z.object({
  ticket: z.object({ tags: list(z.string()), priority: z.string().nullable().default(null), updated_at: z.string() }),
});

/** A new ticket sends both events, and only one has a comment id. So the first comment is known by its text. */
function commentOf(type: string, event: unknown, { detail }: z.output<typeof eventSchema>) {
  const { description, is_public, requester_id, submitter_id } = detail;
  if (type === CREATED) {
    const isCustomers = requester_id && is_public !== false && (submitter_id ?? requester_id) === requester_id;
    return isCustomers
      ? { id: 'first', body: description, html_body: '', author: { id: requester_id, is_staff: false } }
      : null;
  }
  const { comment } = z.object({ event: z.object({ comment: commentSchema }) }).parse(event).event;
  const isFirst = comment.body.replace(/\s/g, '') === description.replace(/\s/g, '');
  return comment.is_public ? { ...comment, id: isFirst ? 'first' : comment.id } : null;
}

/** Events hold no address. Rules and the greeting want one, but it is not worth losing the message for. */
async function lookUp(user: string, { api, log }: EventContext) {
  try {
    return (await api.until(AbortSignal.timeout(LOOK_UP_MS)).get(`/api/v2/users/${user}`, userSchema)).user;
  } catch (error) {
    log.warn(`A Zendesk message is stored without its sender: ${describeError(error)}`);
    return null;
  }
}

export const zendesk: Vendor = {
  ...zendeskApi,
  name: 'zendesk',
  priorities: { initial: null, low: 'low', normal: 'normal', high: 'high', urgent: 'urgent' },

  verify({ headers, body }, secret) {
    const timestamp = String(headers['x-zendesk-webhook-signature-timestamp']);
    const expected = hmac('sha256', secret, timestamp, body).toString('base64');
    return matches(headers['x-zendesk-webhook-signature'], expected) && isFresh(Date.parse(timestamp));
  },

  async parse(event, context) {
    const { type } = z.object({ type: z.string() }).parse(event);
    if (type !== CREATED && type !== COMMENT_ADDED) return null;
    const ticket = eventSchema.parse(event);
    const comment = commentOf(type, event, ticket);
    if (!comment) return null;

    const sender = comment.author.is_staff ? null : await lookUp(comment.author.id, context);
    const author = comment.author.is_staff ? 'team' : /agent|admin/.test(sender?.role ?? '') ? 'other' : 'customer';
    // A reply's links may be in its HTML alone.
    const body = { text: comment.body, html: author === 'team' ? comment.html_body : undefined };
    const post: Post = { id: comment.id, author, body, sender, sentAt: ticket.time };
    return { conversation: ticket.detail.id, subject: ticket.detail.subject, posts: [post] };
  },

  async addNote(api, ticket, { html }) {
    await api.send('PUT', `/api/v2/tickets/${ticket}`, { ticket: { comment: { html_body: html, public: false } } });
  },

  async recentBodies(api, ticket) {
    const schema = z.object({ comments: list(z.object({ body: text })) });
    const { comments } = await api.get(`/api/v2/tickets/${ticket}/comments?sort_order=desc`, schema);
    return comments.map(({ body }) => body);
  },

  async labels(api, ticket) {
    const path = `/api/v2/tickets/${ticket}`;
    const { tags, priority, updated_at } = (await api.get(path, ticketSchema)).ticket;
    return {
      tags,
      priority,
      async update({ add, priority }) {
        // With the stamp, a change that someone made since the read gives a 409 instead of being overwritten.
        const guard = { safe_update: true, updated_stamp: updated_at };
        await api.send('PUT', path, { ticket: { tags: [...tags, ...add], priority, ...guard } });
      },
    };
  },

  async whoAmI(api) {
    const { user } = await api.get('/api/v2/users/me', userSchema);
    if (user.role !== 'end-user') return user.name;
    throw new FirstreplyError('Zendesk does not take the client for an agent', 'Let an admin create the OAuth client.');
  },
};
