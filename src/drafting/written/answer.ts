/** What the chat model is asked to give back, and how leniently that is read. */
import { z } from 'zod';
import { cleanText } from '../../files/text.js';

const CERTAINTIES = ['sure', 'likely', 'unsure'] as const;

const fields = {
  assessment: z.string().describe('For your colleague, in one sentence: which article answers it, or why none does'),
  parts: z
    .array(
      z.object({
        source: z.number().nullable().describe('The number of the source it rests on. Null if it states no fact'),
        text: z.string().describe('One paragraph, or one list of steps'),
      }),
    )
    .describe('The reply. Empty if no source answers'),
  certainty: z.enum(CERTAINTIES).describe('That the parts settle what was asked'),
  followUp: z.array(z.string()).describe('What the parts leave for a colleague to do or answer, if anything'),
  holdingReply: z
    .string()
    .nullable()
    .describe('Only with no parts: acknowledge their case, ask what would help, name what we will follow up'),
  search: z
    .string()
    .nullable()
    .describe("Only with no parts: other words, in the sources' language, that may find an answer"),
};
const frameFields = {
  greeting: z.string().nullable().describe("`frame.greeting` in the customer's language, keeping {name}"),
  signOff: z.string().nullable().describe("`frame.signOff` in the customer's language, keeping names"),
};

export interface Answer {
  assessment?: string;
  parts: { source: number | null; text: string; quote?: string }[];
  certainty?: (typeof CERTAINTIES)[number];
  followUp?: string[];
  holdingReply?: string | null;
  search?: string | null;
  greeting?: string | null;
  signOff?: string | null;
  complete?: boolean;
}

export const answerSchemas = {
  usual: z.preprocess(mended, z.object(fields)),
  withFrame: z.preprocess(mended, z.object({ ...fields, ...frameFields })),
  /** For a team's own prompt that knows only these fields. */
  basic: z.object({
    parts: z.array(z.object({ source: z.number(), quote: z.string(), text: z.string() })),
    complete: z.boolean(),
  }),
} satisfies Record<string, z.ZodType<Answer>>;

const textOf = (value: unknown) =>
  typeof value === 'string' && !/^(?:null|none|n\/a)?\.?$/i.test(value.trim()) ? cleanText(value).trim() : null;

/** Where no server enforces the schema, a model leaves out what is empty, and writes a source as "2" or [2]. */
function mended(reply: unknown): unknown {
  const given = Object(reply);
  const parts = given.parts ?? ('holdingReply' in given ? [] : undefined);
  const idIn = (source: unknown) => Number(/\d+/.exec(JSON.stringify(source ?? null))?.[0]) || null;
  const isIncomplete = given.complete === false && parts?.length > 0;
  return {
    assessment: textOf(given.assessment) ?? '',
    parts: parts?.map?.((part: unknown) => {
      const { source, sources, text = part } = Object(part);
      return { source: idIn(source ?? sources), text };
    }),
    certainty: CERTAINTIES.find((it) => it === textOf(given.certainty)?.toLowerCase()) ?? 'likely',
    followUp: [given.followUp ?? (isIncomplete ? 'the rest of the message' : [])]
      .flat()
      .flatMap((it) => textOf(it) ?? []),
    holdingReply: textOf(given.holdingReply),
    search: textOf(given.search),
    greeting: textOf(given.greeting),
    signOff: textOf(given.signOff),
  };
}
