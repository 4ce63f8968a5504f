import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { confidenceSchema, readConfidence } from '../../tickets/reports/confidence.js';
import { findGaps, gapsSchema } from '../../tickets/reports/gaps.js';
import { insightsSchema, readInsights } from '../../tickets/reports/insights.js';
import { spreadsheetOf } from '../../tickets/reports/spreadsheet.js';
import type { ApiParts } from '../parts.js';
import { type Route, route } from '../route.js';

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

const periodSchema = z.strictObject({
  days: z.coerce.number().int().min(1).max(366).default(30).describe('Today and the days before it'),
  timeZone: z
    .string()
    .refine(isTimeZone, 'Give a name such as Europe/Lisbon')
    .default('UTC')
    .describe('Where the days begin and end'),
});

/** What a lead asks: whether it helps, and which articles are missing. */
export function insightRoutes(parts: ApiParts): Route[] {
  const { db } = parts.database;
  return [
    route(
      {
        name: 'getInsights',
        method: 'get',
        path: '/v1/insights',
        summary: 'Count the tickets of a period, and what became of their drafts',
        query: periodSchema,
        answer: insightsSchema.extend({ confidence: confidenceSchema }),
      },
      async ({ query }) => ({
        ...(await readInsights(db, query)),
        confidence: await readConfidence(db, query, parts.settings.minConfidence),
      }),
    ),
    route(
      {
        name: 'exportTickets',
        method: 'get',
        path: '/v1/tickets.csv',
        summary: 'The tickets of a period as CSV, in which no cell can run as a formula',
        query: periodSchema,
      },
      async ({ query, response }) => {
        await pipeline(Readable.from(spreadsheetOf(db, query)), response.attachment('firstreply-tickets.csv'));
      },
    ),
    route(
      {
        name: 'listGaps',
        method: 'get',
        path: '/v1/gaps',
        summary: 'Group the requests that no article answered',
        answer: gapsSchema,
      },
      () => findGaps(parts),
    ),
  ];
}
