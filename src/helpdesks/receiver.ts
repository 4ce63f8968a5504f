import type { Log } from '../log.js';
import { rawFromFields } from '../messages/fields.js';
import type { Inbound, TeamReply, WebhookReceiver } from '../tickets/intake/inbound.js';
import type { Account } from './account.js';
import type { Activity, Api, Post } from './vendor.js';

// The sender is waiting for its answer.
const PARSE_MS = 8000;
const MAX_UNANSWERED = 5;

export function createReceiver(account: Account, api: Api, log: Log): WebhookReceiver {
  const { vendor, collections } = account;
  const { name } = vendor;

  function toInbound({ conversation, subject }: Activity, { id, body, sender, sentAt }: Post): Inbound {
    const ref = `${conversation}/${id}`;
    const from = sender?.email ? `"${sender.name?.replace(/["\\]/g, '') ?? ''}" <${sender.email}>` : undefined;
    return {
      account: name,
      channel: name,
      raw: rawFromFields({ id: ref, subject: subject ?? '', from, ...body }),
      // The subject or the sender's name can be edited between two deliveries of one message.
      identity: ref,
      origin: { conversation },
      conversation,
      collections,
      receivedAt: sentAt,
    };
  }

  async function toReply({ conversation }: Activity, { id, body, sentAt }: Post): Promise<TeamReply> {
    const { parseMessage } = await import('../messages/parse.js');
    const { replyText } = await import('../messages/reply-text.js');
    const raw = rawFromFields(body);
    const text = await replyText(raw, await parseMessage(raw));
    return { account: name, id: `${conversation}/${id}`, conversation, text, sentAt };
  }

  return {
    name,
    verify: (request) => vendor.verify(request, account.secret('WEBHOOK_SECRET')),
    async parse({ body, headers }) {
      const context = { headers, log, api: api.until(AbortSignal.timeout(PARSE_MS)) };
      const activity = await vendor.parse(JSON.parse(body.toString()), context);
      if (!activity) return {};

      // Some helpdesks give the whole history. What is new is the team's last word, and whatever came after it.
      const posts = activity.posts.filter(({ author }) => author !== 'other');
      const lastReply = posts.findLast(({ author }) => author === 'team');
      const unanswered = posts.slice(lastReply ? posts.indexOf(lastReply) + 1 : 0).slice(-MAX_UNANSWERED);
      return {
        messages: unanswered.map((post) => toInbound(activity, post)),
        replies: lastReply ? [await toReply(activity, lastReply)] : [],
      };
    },
  };
}
