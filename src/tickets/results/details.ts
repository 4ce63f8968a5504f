import { eq, inArray } from 'drizzle-orm';
import { z } from 'zod';
import { priorities } from '../../config/classification.js';
import type { Queryable } from '../../db/database.js';
import { documents, sources } from '../../db/schema/knowledge.js';
import { deliveries, feedback, replies, results, tickets } from '../../db/schema/tickets.js';
import { type Trace, traceSchema } from '../../result.js';
import { isTicketId, newestResult } from './read.js';

export const detailsSchema = z.object({
  citedSources: z.array(z.string()).describe("The source of each citation's document, in the citations' order"),
  handledAt: z.date().nullable().describe('When it was closed or replied to, or its draft was judged'),
  feedback: z
    .object({
      category: z.string().nullable(),
      priority: z.enum(priorities).nullable(),
      draft: z.enum(feedback.draft.enumValues).nullable(),
      text: z.string().nullable(),
    })
    .nullable(),
  replies: z.array(
    z.object({
      text: z.string(),
      sentAt: z.date(),
      distance: z.number().nullable().describe("The share of its words that differ from the draft's"),
    }),
  ),
  deliveries: z.array(
    z.object({
      target: z.string(),
      status: z.enum(deliveries.status.enumValues),
      detail: z.string().nullable().describe('Why it was skipped, or why the last attempt failed'),
      attempts: z.int(),
      updatedAt: z.date(),
    }),
  ),
  trace: traceSchema.describe('What each step of the search found, for each question'),
});

export type Details = z.infer<typeof detailsSchema>;

/** What is known of a ticket beyond its result. */
export async function getDetails(db: Queryable, id: string): Promise<Details | null> {
  if (!isTicketId(id)) return null;
  const { category, priority, draft, text } = feedback;
  const [ticket] = await db
    .select({ cited: results.citedDocuments, trace: results.trace, handledAt: tickets.handledAt })
    .from(tickets)
    .leftJoin(results, newestResult)
    .where(eq(tickets.id, id));
  if (!ticket) return null;

  const { target, status, detail, attempts, updatedAt } = deliveries;
  const cited = ticket.cited ?? [];
  const [homes, [said], sent, delivered] = await Promise.all([
    db
      .select({ id: documents.id, source: sources.name })
      .from(documents)
      .innerJoin(sources, eq(sources.id, documents.sourceId))
      .where(inArray(documents.id, cited)),
    db.select({ category, priority, draft, text }).from(feedback).where(eq(feedback.ticketId, id)),
    db
      .select({ text: replies.text, sentAt: replies.sentAt, distance: replies.distance })
      .from(replies)
      .where(eq(replies.ticketId, id))
      .orderBy(replies.sentAt),
    db
      .select({ target, status, detail, attempts, updatedAt })
      .from(deliveries)
      .where(eq(deliveries.ticketId, id))
      .orderBy(target),
  ]);
  return {
    citedSources: cited.map((document) => homes.find((home) => home.id === document)?.source ?? ''),
    handledAt: ticket.handledAt,
    feedback: said ?? null,
    replies: sent,
    deliveries: delivered,
    trace: (ticket.trace ?? []) as Trace,
  };
}
