import { z } from 'zod';
import { evidenceSchema } from '../../result.js';
import type { ApiParts } from '../parts.js';
import { type Route, route } from '../route.js';

export function searchRoutes({ search }: ApiParts): Route[] {
  return [
    route(
      {
        name: 'search',
        method: 'post',
        path: '/v1/search',
        summary: 'Find the passages of the articles that answer a query',
        body: z.strictObject({ query: z.string().trim().min(1), k: z.int().min(1).max(100).default(5) }),
        answer: z.object({ evidence: z.array(evidenceSchema) }),
      },
      async ({ body }) => {
        const { query, k } = body();
        return search(query, { k });
      },
    ),
  ];
}
