import { z } from 'zod';
import { UnknownReplyError } from '../../drafting/saved/saved-replies.js';
import type { ApiParts } from '../parts.js';
import { Problem } from '../problem.js';
import { found, type Route, route } from '../route.js';

const fields = {
  title: z.string().trim().min(1).max(400),
  text: z
    .string()
    .max(50_000)
    .regex(/[\p{L}\p{N}]/u, 'Write some words')
    .describe('Plain text as it is to be sent, with placeholders such as {{customer.first_name}}'),
  useWhen: z.string().max(2000).describe('The requests that it answers, one on a line. Only search reads this'),
};
const givenSchema = z.strictObject(fields).partial({ useWhen: true });
const shown = { title: z.string(), text: z.string(), useWhen: z.string() };
const replySchema = z.object({
  id: z.int(),
  document: z.string().describe('What a citation calls it'),
  source: z.string(),
  version: z.int(),
  collection: z.string().nullable(),
  updatedAt: z.date(),
  ...shown,
});
const suggestionsSchema = z.object({
  replies: z.int().describe('How many past replies were read'),
  suggestions: z.array(
    z.object({
      id: z.string(),
      tickets: z.int().describe('How many past tickets got this answer'),
      examples: z.array(z.string()).describe('The ids of a few of them'),
      ...shown,
    }),
  ),
});
export type ListedReply = z.infer<typeof replySchema>;
export type GivenReply = z.infer<typeof givenSchema>;
export type Suggestions = z.infer<typeof suggestionsSchema>;

const rowOf = (id: string) => found(/^\d{1,9}$/.test(id) ? Number(id) : null, 'saved reply');

function notFound(error: unknown): never {
  throw error instanceof UnknownReplyError ? new Problem(404, error.message) : error;
}

export function replyRoutes({ replies }: ApiParts): Route[] {
  const [all, one] = ['/v1/replies', '/v1/replies/{id}'];
  return [
    route(
      {
        name: 'listReplies',
        method: 'get',
        path: all,
        summary: 'List the saved replies',
        answer: z.object({ replies: z.array(replySchema) }),
      },
      async () => ({ replies: z.array(replySchema).parse(await replies.list()) }),
    ),
    route(
      {
        name: 'addReply',
        method: 'post',
        path: all,
        summary: 'Add a saved reply',
        status: 201,
        body: givenSchema,
        answer: replySchema,
      },
      async ({ body }) => replySchema.parse(await replies.add(body())),
    ),
    route(
      {
        name: 'editReply',
        method: 'put',
        path: one,
        summary: 'Replace a saved reply. One from a file is replaced again when that is ingested.',
        body: givenSchema,
        answer: replySchema,
      },
      async ({ id, body }) => replySchema.parse(await replies.edit(rowOf(id), body()).catch(notFound)),
    ),
    route(
      { name: 'removeReply', method: 'delete', path: one, summary: 'Stop using a saved reply', status: 204 },
      ({ id }) => replies.remove(rowOf(id)).catch(notFound),
    ),
    route(
      {
        name: 'suggestReplies',
        method: 'get',
        path: '/v1/suggestions',
        summary: 'The answers that the team has written again and again, most used first',
        answer: suggestionsSchema,
      },
      () => replies.suggest(),
    ),
    route(
      {
        name: 'approveSuggestion',
        method: 'post',
        path: '/v1/suggestions/{id}/approve',
        summary: 'Make a saved reply of a suggestion, with any changes',
        status: 201,
        body: givenSchema.partial(),
        answer: replySchema,
      },
      async ({ id, bytes, body }) =>
        replySchema.parse(await replies.approve(id, bytes.length > 0 ? body() : {}).catch(notFound)),
    ),
    route(
      {
        name: 'dismissSuggestion',
        method: 'delete',
        path: '/v1/suggestions/{id}',
        summary: 'Stop suggesting an answer',
        status: 204,
      },
      ({ id }) => replies.dismiss(id).catch(notFound),
    ),
  ];
}
