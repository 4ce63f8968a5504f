import type { Settings } from '../../config/schema.js';
import { failureKindOf } from '../../models/remote/failures.js';
import type { ChatModel } from '../../models/types.js';
import type { Fault, Paragraph } from '../verify/fact-check.js';
import type { Answer } from './answer.js';
import { type Briefing, briefingOf, type Case, customerWords } from './briefing.js';
import { type Assignment, draftRequest, houseOf } from './draft-request.js';
import { type Frame, frameToTranslate, translatedFrame } from './frame.js';
import { paragraphsOf } from './paragraphs.js';
import { type Pool, packSources, type Source, unseen } from './pool.js';
import { contextRoom, TICKET_BUDGET } from './room.js';

export interface WritingTask extends Case {
  pool: Pool;
  /** The text search configuration that names the articles' language. */
  articleLanguage: string;
}

/** What the chat model made of a ticket. It is not yet checked. */
export interface WrittenReply {
  /** If none cites a source, the model has declined, and they are its holding reply. */
  paragraphs: Paragraph[];
  answer: Answer;
  /** Set when the team's own is in another language than the reply. */
  frame?: Frame;
  shown: Omit<Assignment, 'sources'> & { sources: Source[] };
}

export type Writer = ReturnType<typeof createWriter>;
type Chat = Pick<ChatModel, 'ask'>;

// The prompts of the call before the reading and of the check after it. Each of them also holds the request.
const OTHER_CALLS = { before: 1700, check: 1500 };
// What the check needs besides: the reply and the sources that it cites.
const CHECKED_TEXT = 4600;
// Room for the few best finds. The first reading leaves less of the budget than this, so such a ticket goes a little over.
const SECOND_READING = 2600;
// With less room for sources than one chunk takes, a call is not worth making.
const LEAST_SOURCES = 900;
// A second search is worth a second reading only if it puts something new among its best few.
const NEW_FINDS = 3;

export const isDeclined = ({ paragraphs }: WrittenReply) => paragraphs.every(({ source }) => source === null);
export const citedSources = ({ paragraphs, shown }: WrittenReply) =>
  [...new Set(paragraphs.map(({ source }) => shown.sources.find(({ id }) => id === source)))].flatMap((it) => it ?? []);

/** Has the chat model read a pool of passages and reply, within its context and the ticket's budget. */
export function createWriter(settings: Settings) {
  const house = houseOf(settings);
  const context = contextRoom(settings.models.chat);

  async function assign(task: WritingTask, room: number, briefing = briefingOf(task, room)) {
    const frame = frameToTranslate(house.reply, task.language, task.articleLanguage);
    const { size } = await draftRequest({ briefing, frame, sources: [] }, house);
    return { briefing, frame, sources: packSources(task.pool, room - size), roomForSources: room - size };
  }

  async function ask(chat: Chat, shown: WrittenReply['shown'], language: string | null): Promise<WrittenReply> {
    const { answer } = await chat.ask((await draftRequest(shown, house)).request);
    const cites = answer.parts.some(({ source, text }) => source !== null && text.trim());
    const parts = cites || !answer.holdingReply ? answer.parts : [{ source: null, text: answer.holdingReply }];
    const frame = shown.frame && translatedFrame(shown.frame, answer, language);
    return { paragraphs: paragraphsOf(parts), answer, frame, shown };
  }

  function firstRoom(task: WritingTask): number {
    const ticket = ticketSize(briefingOf(task, Math.min(context.now(), TICKET_BUDGET)));
    const others = OTHER_CALLS.before + OTHER_CALLS.check + CHECKED_TEXT + ticket.before + ticket.check;
    return Math.min(context.now(), TICKET_BUDGET - others);
  }

  /** A server that finds the prompt too long, or runs out of context in mid-reply, gets half as much. */
  async function read(chat: Chat, task: WritingTask, room: number): Promise<WrittenReply> {
    const shown = await assign(task, room);
    try {
      return await ask(chat, shown, task.language);
    } catch (error) {
      const kind = failureKindOf(error);
      const isFull = kind === 'too-long' || (kind === 'cut-off' && !settings.models.chat.maxTokens);
      const { size } = await draftRequest(shown, house);
      const smaller = Math.floor(Math.max(size / 2, room - shown.roomForSources + LEAST_SOURCES));
      if (!isFull || smaller > 0.9 * size) throw error;
      const reply = await read(chat, task, smaller);
      context.shrinkTo(Math.min(smaller, context.now()));
      return reply;
    }
  }

  return {
    /** The sources of the first reading. They do not depend on the model, so an evaluation needs none to see them. */
    sourcesFor: async (task: WritingTask) => (await assign(task, firstRoom(task))).sources,

    write: (chat: Chat, task: WritingTask) => read(chat, task, firstRoom(task)),

    /** Shows a model that has declined what its own search found. Null if there is nothing new. */
    async readMore(chat: Chat, task: WritingTask, { shown }: WrittenReply): Promise<WrittenReply | null> {
      if (unseen(task.pool.slice(0, NEW_FINDS), shown.sources).length === 0) return null;
      const { size } = await draftRequest({ ...shown, sources: [] }, house);
      const room = Math.min(context.now(), size + SECOND_READING);
      const more = await assign({ ...task, pool: unseen(task.pool, shown.sources) }, room, shown.briefing);
      return more.sources.length > 0 ? ask(chat, more, task.language) : null;
    },

    /** The model has chosen its sources, so it is shown only those again. */
    rewrite(chat: Chat, last: WrittenReply, faults: readonly Fault[], language: string | null) {
      const cited = citedSources(last);
      const sources = cited.length > 0 ? cited : last.shown.sources.slice(0, NEW_FINDS);
      return ask(chat, { ...last.shown, sources, rejected: { paragraphs: last.paragraphs, faults } }, language);
    },
  };
}

/** How much of the ticket the call before the reading holds, and how much the check does. */
function ticketSize(briefing: Briefing) {
  const check = customerWords(briefing).join('').length;
  return { before: Math.min(check, 3000), check };
}
