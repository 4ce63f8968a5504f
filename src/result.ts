import { z } from 'zod';

const score = z.number().min(0).max(1);

export const citationSchema = z.object({
  n: z.int(),
  document: z.string(),
  version: z.int(),
  title: z.string(),
  url: z.string().nullable(),
  page: z.int().nullable(),
  quote: z.string().describe("text.slice(start, end) of the cited version's stored text"),
  start: z.int(),
  end: z.int(),
});

export const draftSchema = z.object({
  mode: z.enum(['extractive', 'generated', 'saved']),
  text: z.string(),
  citations: z.array(citationSchema),
});

export const evidenceSchema = z.object({
  document: z.string(),
  title: z.string(),
  url: z.string().nullable(),
  page: z.int().nullable(),
  score,
  text: z.string(),
  internal: z.boolean().describe('For the team to read: it is never quoted in a draft'),
});

const hitSchema = z.object({
  document: z.string(),
  title: z.string(),
  section: z.string().nullable(),
  start: z.int(),
  end: z.int(),
  score: z.number(),
});

/** How a ticket was searched: an entry for the whole request, then one for each of its distinct questions. */
export const traceSchema = z.array(
  z.object({
    question: z.string().nullable(),
    queries: z.array(z.object({ role: z.string(), text: z.string() })),
    keywords: z.array(hitSchema).describe("Scored by the z-score of the chunk's BM25"),
    vectors: z.array(hitSchema).describe('Scored by the z-score of the cosine'),
    reranked: z.array(hitSchema).describe("Scored by the reranker's log-odds"),
    segments: z.array(hitSchema).describe('Scored by confidence'),
  }),
);

/** What the agent concludes about a message. */
export const triageSchema = z.object({
  kind: z.enum(['request', 'auto_reply', 'bounce', 'bulk', 'own']),
  language: z.string().nullable(),
  category: z.string().nullable().describe('Null when unsure'),
  categories: z.array(z.object({ name: z.string(), confidence: score, similar: z.array(z.string()) })),
  priority: z.enum(['low', 'normal', 'high', 'urgent']),
  sentiment: z.enum(['negative', 'neutral', 'positive']),
  team: z.string().nullable(),
  action: z.enum(['reply', 'needs_human', 'ignore']),
  confidence: score.describe('That the draft answers the request: of those at 0.8, eight in ten do'),
  requestType: z
    .enum(['question', 'problem', 'action', 'feedback', 'closing', 'other'])
    .describe('What the sender is after. An action is something that a person must do, such as a refund'),
  warnings: z.array(z.string()).describe('What to know before sending, such as that a person must act'),
  holdingReply: z
    .string()
    .nullable()
    .describe('With no draft, an acknowledgement or a question back that claims nothing'),
  reasons: z.array(z.string()),
  draft: draftSchema.nullable().describe('Null when there is nothing grounded to say'),
  evidence: z.array(evidenceSchema),
  solved: z
    .array(z.object({ id: z.string(), subject: z.string(), reply: z.string(), score: z.number() }))
    .describe('Similar past tickets with the replies that people gave. They never reach a draft'),
  provenance: z.object({
    queries: z.array(z.string()),
    models: z.record(z.string(), z.string()),
    timings: z.record(z.string(), z.number()).describe('Milliseconds in each step of the agent'),
    tokens: z.object({ input: z.int(), output: z.int() }),
    degraded: z.array(z.string()),
  }),
});

const ticketSchema = z.object({
  id: z.string(),
  thread: z.string(),
  receivedAt: z.iso.datetime(),
  source: z.object({ channel: z.string(), ref: z.string() }),
  subject: z.string(),
  from: z.string().nullable(),
  text: z.string().describe('What the sender newly wrote, without quoted history'),
});

const triageFields = triageSchema.keyof().options;
type Untriaged<Value> = Record<keyof Triage, Value>;
const untriagedShape = Object.fromEntries(triageFields.map((name) => [name, z.null()])) as Untriaged<z.ZodNull>;
export const untriaged = Object.fromEntries(triageFields.map((name) => [name, null])) as Untriaged<null>;

/** The one shape that the command line, the API, webhooks and the library give for a ticket. */
export const resultSchema = z.discriminatedUnion('status', [
  ticketSchema.extend({ status: z.literal('done'), ...triageSchema.shape }),
  ticketSchema.extend({ status: z.literal('queued'), ...untriagedShape }),
  ticketSchema.extend({ status: z.literal('failed'), error: z.string(), ...untriagedShape }),
]);

export type Triage = z.infer<typeof triageSchema>;
export type RequestType = Triage['requestType'];
export type Result = z.infer<typeof resultSchema>;
export type Draft = z.infer<typeof draftSchema>;
export type Citation = z.infer<typeof citationSchema>;
export type Trace = z.infer<typeof traceSchema>;
export type Evidence = z.infer<typeof evidenceSchema>;
