import { messageFieldsSchema, rawFromFields } from '../../messages/fields.js';
import { MAX_MESSAGE_BYTES } from '../../messages/limits.js';
import type { MessageFields, RawMessage } from '../../messages/message.js';
import { resultSchema } from '../../result.js';
import { IDEMPOTENCY_HEADER, idempotent } from '../idempotency.js';
import type { ApiParts } from '../parts.js';
import { Problem } from '../problem.js';
import { type Call, type Route, route } from '../route.js';

export const messageBody = { body: messageFieldsSchema, file: { type: 'message/rfc822', maxBytes: MAX_MESSAGE_BYTES } };

export function rawMessageOf({ isFile, bytes, body }: Call<undefined, MessageFields>): RawMessage {
  if (bytes.length === 0) throw new Problem(400, 'The body is empty. Send {"text": "…"}, or mail as message/rfc822.');
  return isFile ? { format: 'mime', bytes } : rawFromFields(body());
}

/** The two ways to hand in a message: wait for its result, or queue it. */
export function messageRoutes(parts: ApiParts): Route[] {
  const { tickets } = parts;
  const once = idempotent(parts);
  const shared = { method: 'post', headers: IDEMPOTENCY_HEADER, answer: resultSchema, ...messageBody } as const;
  const inboundOf = (call: Call<undefined, MessageFields>) => ({
    account: 'api',
    channel: 'api',
    raw: rawMessageOf(call),
  });

  return [
    route({ ...shared, name: 'triage', path: '/v1/triage', summary: 'Triage a message now' }, async (call) => {
      const result = await once(call, () => tickets.triageNow(inboundOf(call)));
      call.response.locals.ticket = result.id;
      return result;
    }),

    route(
      { ...shared, name: 'queueTicket', path: '/v1/tickets', summary: 'Queue a message', status: 202 },
      async (call) => {
        const result = await once(call, async () => {
          const { id } = await tickets.accept(inboundOf(call));
          const ticket = id && (await tickets.get(id));
          if (!ticket)
            throw new Problem(409, 'This message was forgotten on request or by age, and is not stored again.');
          return ticket;
        });
        call.response.location(`/v1/tickets/${result.id}`).locals.ticket = result.id;
        return result;
      },
    ),
  ];
}
