import { z } from 'zod';
import { signatureFault, webhookKey } from '../../tickets/delivery/webhook-signatures.js';
import type { Accepted, WebhookReceiver } from '../../tickets/intake/inbound.js';
import type { Tickets } from '../../tickets/types.js';
import type { ApiParts } from '../parts.js';
import { Problem } from '../problem.js';
import { type Route, route } from '../route.js';
import { messageBody, rawMessageOf } from './messages.js';

const SIGNATURE_HEADERS = {
  'webhook-id': 'Any id for this delivery',
  'webhook-timestamp': 'Unix seconds, within five minutes of now',
  'webhook-signature': '"v1," and the base64 of the HMAC-SHA256 of "<id>.<timestamp>.<body>"',
};

/** A webhook exists only when it has a secret. */
export function webhookRoutes({ settings, tickets, receivers }: ApiParts): Route[] {
  const key = webhookKey(settings.env);
  return [...(key ? [genericRoute(key, tickets)] : []), ...receivers.map((it) => helpdeskRoute(it, tickets))];
}

function genericRoute(key: Buffer, tickets: Tickets): Route {
  return route(
    {
      name: 'genericWebhook',
      method: 'post',
      path: '/webhooks/generic',
      summary: 'Queue a message that is signed as Standard Webhooks',
      open: true,
      headers: SIGNATURE_HEADERS,
      ...messageBody,
      status: 202,
      answer: z.object({ id: z.string().nullable().describe('The ticket; null for a message that was forgotten') }),
    },
    async (call) => {
      const fault = signatureFault(key, (name) => call.request.get(name), call.bytes);
      if (fault) throw new Problem(401, fault);
      const { id } = await tickets.accept({ account: 'api', channel: 'webhook', raw: rawMessageOf(call) });
      call.response.locals.ticket = id;
      return { id };
    },
  );
}

function helpdeskRoute(receiver: WebhookReceiver, tickets: Tickets): Route {
  const { name } = receiver;
  return route(
    {
      name: `${name}Webhook`,
      method: 'post',
      path: `/webhooks/${name}`,
      summary: `Take an event from ${name}, in its own format and with its own signature`,
      open: true,
      answer: z.object({ tickets: z.array(z.string()).describe('None for an event of no interest') }),
    },
    async ({ bytes, request, response }) => {
      const query = new URLSearchParams(request.url.replace(/^[^?]*/, ''));
      const event = { body: bytes, headers: request.headers, query };
      if (!receiver.verify(event)) {
        throw new Problem(401, "The signature is wrong or stale. Check the webhook's secret, and the clocks.");
      }
      const { messages = [], replies = [] } = await receiver.parse(event).catch(explainParseFailure);
      const accepted: Accepted[] = [];
      for (const message of messages) accepted.push(await tickets.accept(message));
      for (const reply of replies) await tickets.recordReply(reply);
      response.locals.ticket = accepted[0]?.id;
      return { tickets: accepted.flatMap(({ id }) => id ?? []) };
    },
  );
}

function explainParseFailure(cause: unknown): never {
  if (cause instanceof z.ZodError) throw cause;
  if (cause instanceof SyntaxError) throw new Problem(400, `The body is not valid JSON: ${cause.message}`);
  throw Object.assign(new Problem(503, 'The event cannot be read just now. Send it again.'), { cause });
}
