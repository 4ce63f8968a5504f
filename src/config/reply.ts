import { z } from 'zod';

export const replySchema = z
  .strictObject({
    greeting: z
      .string()
      .optional()
      .describe(
        "The first line, where {name} is the sender's first name. By default Hi {name}, in the draft's language",
      ),
    signOff: z.string().optional().describe('The last lines. By default they name the support team'),
    sources: z
      .enum(['numbered', 'links', 'none'])
      .default('numbered')
      .describe('numbered: [1] in the text and a list below; links: the list alone; none: neither'),
    draftHoldingReplies: z
      .boolean()
      .default(false)
      .describe("When there is no draft, put the holding reply in the mailbox's Drafts"),
    tone: z.string().default('friendly, plain and brief').describe('For a chat model: how replies should sound'),
    instructions: z.string().default('').describe('For a chat model: standing instructions for every reply'),
  })
  .prefault({});

export type ReplySettings = z.output<typeof replySchema>;
