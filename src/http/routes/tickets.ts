import { z } from 'zod';
import { priorities } from '../../config/classification.js';
import { resultSchema, triageSchema } from '../../result.js';
import { detailsSchema, getDetails } from '../../tickets/results/details.js';
import type { ApiParts } from '../parts.js';
import { found, type Route, route } from '../route.js';

export const paging = {
  limit: z.coerce.number().int().min(1).max(200).default(50),
  cursor: z.string().optional().describe('The "next" of the page before'),
};
export const nextCursor = z.string().nullable().describe('The cursor of the next page; null on the last');

const filterSchema = z.strictObject({
  status: z.enum(['queued', 'done', 'failed']).optional().describe('failed also takes tickets whose delivery failed'),
  action: triageSchema.shape.action.optional(),
  category: z.string().optional(),
  priority: z.enum(priorities).optional(),
  team: z.string().optional(),
  thread: z.guid().optional(),
  text: z.string().optional().describe("Words in the subject or text, or a sender's address"),
  handled: z.stringbool().optional().describe('true: ignored, closed, replied to, or its draft judged'),
  order: z.enum(['newest', 'priority']).default('newest').describe('priority: the most urgent first, then the oldest'),
  ...paging,
});

const feedbackSchema = z
  .strictObject({
    category: z.string().trim().min(1).max(200).optional().describe('The right category. A new name makes a new one.'),
    priority: z.enum(priorities).optional(),
    draft: z.enum(['accepted', 'edited', 'rejected']).optional().describe('What became of the draft'),
    text: z.string().optional().describe('The reply as it was edited'),
    handled: z.boolean().optional().describe('true closes the ticket; false reopens it and clears "draft"'),
  })
  .refine((given) => Object.keys(given).length > 0, 'Give "category", "priority", "draft" or "handled"')
  .refine(({ draft, text }) => text === undefined || draft === 'edited', {
    path: ['text'],
    error: 'This goes with "draft": "edited"',
  });

export function ticketRoutes({ tickets, database }: ApiParts): Route[] {
  return [
    route(
      {
        name: 'listTickets',
        method: 'get',
        path: '/v1/tickets',
        summary: 'List tickets',
        query: filterSchema,
        answer: z.object({ tickets: z.array(resultSchema), next: nextCursor }),
      },
      ({ query }) => tickets.list(query),
    ),
    route(
      { name: 'getTicket', method: 'get', path: '/v1/tickets/{id}', summary: 'Read a ticket', answer: resultSchema },
      async ({ id }) => found(await tickets.get(id), 'ticket'),
    ),
    route(
      {
        name: 'getTicketDetails',
        method: 'get',
        path: '/v1/tickets/{id}/details',
        summary: "Read a ticket's deliveries, feedback and replies, and how its evidence was found",
        answer: detailsSchema,
      },
      async ({ id }) => found(await getDetails(database.db, id), 'ticket'),
    ),
    route(
      {
        name: 'giveFeedback',
        method: 'post',
        path: '/v1/tickets/{id}/feedback',
        summary: 'Correct a ticket, or say what became of its draft',
        body: feedbackSchema,
        answer: resultSchema,
      },
      async ({ id, body }) => found(await tickets.feedback(id, body()), 'ticket'),
    ),
    route(
      {
        name: 'retryTicket',
        method: 'post',
        path: '/v1/tickets/{id}/retry',
        summary: 'Queue a failed ticket, or its failed deliveries, again',
        status: 202,
        answer: z.object({ tickets: z.int(), deliveries: z.int() }).describe('How many of each were queued'),
      },
      async ({ id }) => tickets.retry(found(await tickets.get(id), 'ticket').id),
    ),
  ];
}
