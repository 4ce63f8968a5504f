import { z } from 'zod';
import { cut } from '../../files/text.js';
import type { Span } from '../../knowledge/structure/block.js';
import { sentenceSpans } from '../../knowledge/structure/sentences.js';
import type { ChatModel, ChatRequest } from '../../models/types.js';
import { asEvidence, type Grounds, inventionIn } from './inventions.js';

/** One paragraph of a written reply, or one list of steps. */
export interface Paragraph {
  text: string;
  /** The id of the source that it rests on. Null for courtesy, a question back and the like. */
  source: number | null;
}

export interface ReplyToCheck {
  paragraphs: readonly Paragraph[];
  /** Those that it cites. */
  sources: readonly { id: number; text: string }[];
  /** The customer's messages, oldest first. */
  ticket: { date?: string; customer?: string; messages: readonly string[] };
}

/** Its offsets are into its paragraph's text. */
export interface Sentence extends Span {
  paragraph: number;
  text: string;
}

export interface Fault extends Sentence {
  reason: string;
}

const verdictSchema = z.preprocess(
  (reply) => {
    const { notes, unsupported } = Object(reply);
    const idOf = (entry: unknown) => Number(Object(entry).id ?? entry);
    return { notes: String(notes ?? ''), unsupported: unsupported === null ? [] : unsupported?.map?.(idOf) };
  },
  z.object({
    notes: z.string().describe('In brief, what is wrong with each doubtful sentence. Empty if nothing is'),
    unsupported: z.array(z.number()).describe('The ids of the unsupported sentences. Empty if there are none'),
  }),
);

// It is blanked out, which keeps the offsets, since "10." would pass for a sentence.
const STEP_NUMBER = /^ *\d{1,2}[.)] +/gm;

export function sentencesIn(paragraphs: readonly Paragraph[]): Sentence[] {
  return paragraphs.flatMap(({ text: whole }, paragraph) =>
    [...whole.replace(STEP_NUMBER, (it) => '\n'.repeat(it.length)).matchAll(/.*[\p{L}\p{N}].*/gu)].flatMap(
      ({ 0: line, index }) =>
        sentenceSpans(line).map(({ start, end }) => ({
          paragraph,
          text: line.slice(start, end),
          start: index + start,
          end: index + end,
        })),
    ),
  );
}

export const groundsOf = ({ sources, ticket }: Omit<ReplyToCheck, 'paragraphs'>): Grounds => ({
  sources: asEvidence(sources.map(({ text }) => text)),
  ticket: asEvidence(ticket.messages),
});

/** The sentences that code can tell are wrong, at no cost. */
export function plainFaults(reply: ReplyToCheck): Fault[] {
  const grounds = groundsOf(reply);
  return sentencesIn(reply.paragraphs).flatMap((sentence) => {
    const { source = null } = reply.paragraphs[sentence.paragraph] ?? {};
    const isOffered = source === null || reply.sources.some(({ id }) => id === source);
    const reason = isOffered ? inventionIn(sentence.text, grounds) : `There is no source ${source}.`;
    return reason ? [{ ...sentence, reason }] : [];
  });
}

/** The sentences whose meaning the sources and the ticket do not bear out, as a second call to the model finds. */
export async function faultsOfMeaning(chat: Pick<ChatModel, 'ask'>, reply: ReplyToCheck): Promise<Fault[]> {
  const sentences = sentencesIn(reply.paragraphs);
  if (sentences.length === 0) return [];
  const { messages, ...facts } = reply.ticket;
  const request: ChatRequest<z.output<typeof verdictSchema>> = {
    prompt: 'verify',
    data: {
      ticket: { ...facts, text: asEvidence(messages) },
      sources: reply.sources,
      sentences: sentences.map(({ text, paragraph }, at) => ({
        id: at + 1,
        text,
        source: reply.paragraphs[paragraph]?.source,
      })),
    },
    schema: verdictSchema,
  };
  const { answer } = await chat.ask(request);
  const reason = cut(answer.notes.trim(), 400) || 'Its sources do not say this.';
  return sentences.flatMap((sentence, at) => (answer.unsupported.includes(at + 1) ? [{ ...sentence, reason }] : []));
}
