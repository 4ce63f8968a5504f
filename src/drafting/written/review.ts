import { detectLanguage } from '../../files/language.js';
import type { ChatModel } from '../../models/types.js';
import { contentStems } from '../../ranking/stems.js';
import { type Fault, faultsOfMeaning, plainFaults, type ReplyToCheck } from '../verify/fact-check.js';
import { withoutFaults } from '../verify/salvage.js';
import { customerWords } from './briefing.js';
import { citedSources, isDeclined, type WrittenReply } from './writer.js';

export type Review =
  { outcome: 'sound'; reply: WrittenReply; removed: Fault[] } | { outcome: 'to rewrite' | 'unsound'; faults: Fault[] };

const LEAST_SHARED_WORDS = 2;

/** The reply beside all that it may rest on: the sources that it cites, the team's instructions and the ticket. */
export function toCheck(reply: WrittenReply, instructions: string): ReplyToCheck {
  const { briefing } = reply.shown;
  const cited = citedSources(reply).map(({ id, title, text, segment }) => ({
    id,
    text: [title, segment.best.chunk.url, text].filter(Boolean).join('\n'),
  }));
  // A saved reply goes out word for word, whatever the model made of it.
  const isReplaced = (source: number | null) =>
    citedSources(reply).some(({ id, segment }) => id === source && segment.best.chunk.saved);
  return {
    paragraphs: reply.paragraphs.map(({ text, source }) => ({ text: isReplaced(source) ? '' : text, source })),
    sources: [
      ...cited,
      ...(instructions ? [{ id: 0, text: `The team's standing instructions: ${instructions}` }] : []),
    ],
    ticket: { date: briefing.date, customer: briefing.customer, messages: customerWords(briefing) },
  };
}

/** A draft with faults is rewritten once. After that, and in a holding reply, a faulty sentence can only be removed. */
export async function review(chat: Pick<ChatModel, 'ask'>, reply: WrittenReply, instructions: string): Promise<Review> {
  const subject = toCheck(reply, instructions);
  const mayRewrite = !reply.shown.rejected && !isDeclined(reply);
  const plain = plainFaults(subject);
  if (plain.length > 0 && mayRewrite) return { outcome: 'to rewrite', faults: plain };
  if (!withoutFaults(reply.paragraphs, plain)) return { outcome: 'unsound', faults: plain };

  const isNew = ({ paragraph, start }: Fault) => !plain.some((it) => it.paragraph === paragraph && it.start === start);
  const faults = [...plain, ...(await faultsOfMeaning(chat, subject)).filter(isNew)];
  if (faults.length > 0 && mayRewrite) return { outcome: 'to rewrite', faults };
  const paragraphs = withoutFaults(reply.paragraphs, faults);
  return paragraphs
    ? { outcome: 'sound', reply: { ...reply, paragraphs }, removed: faults }
    : { outcome: 'unsound', faults };
}

/** Whether a draft has next to nothing of the sources that it cites. A model that writes so cannot check itself either. */
export async function ignoresItsSources(reply: WrittenReply, language: string | null): Promise<boolean> {
  const cited = citedSources(reply);
  if (cited.length === 0 || cited.some(({ segment }) => segment.best.chunk.saved)) return false;
  const text = reply.paragraphs.map(({ text }) => text).join('\n');
  const written = language ?? (await detectLanguage(text));
  if (written && cited.some(({ segment }) => (segment.best.chunk.language ?? 'en') !== written)) return false;
  const known = new Set(cited.flatMap(({ title, text }) => contentStems(`${title}\n${text}`)));
  return new Set(contentStems(text).filter((stem) => known.has(stem))).size < Math.min(LEAST_SHARED_WORDS, known.size);
}
