import { resolve } from 'node:path';
import type { ReplySettings } from '../../config/reply.js';
import type { Settings } from '../../config/schema.js';
import { messagesOf, readPrompt } from '../../models/chat/prompts.js';
import type { ChatRequest } from '../../models/types.js';
import type { Fault, Paragraph } from '../verify/fact-check.js';
import { type Answer, answerSchemas } from './answer.js';
import type { Briefing } from './briefing.js';
import type { Frame } from './frame.js';
import type { Source } from './pool.js';

export interface House {
  reply: ReplySettings;
  /** The folder of the team's own prompts. */
  prompts: string | undefined;
}

export function houseOf({ reply, models, configDir }: Settings): House {
  return { reply, prompts: models.prompts && resolve(configDir, models.prompts) };
}

export interface Assignment {
  briefing: Briefing;
  sources: readonly Pick<Source, 'id' | 'title' | 'text'>[];
  /** To be put into the customer's language. */
  frame?: Frame;
  rejected?: { paragraphs: readonly Paragraph[]; faults: readonly Fault[] };
}

/** The call that has the model choose among the sources and write the reply, and its size in characters. */
export async function draftRequest({ briefing, sources, frame, rejected }: Assignment, { reply, prompts }: House) {
  // A prompt that was written for `parts` and `complete` alone gets that schema, and the data that it names.
  const isBasic = !(await readPrompt('draft', prompts)).includes('holdingReply');
  const faultsOfLastAttempt = rejected?.faults.map(({ text, reason }) => `"${text.slice(0, 120)}": ${reason}`);
  const sent = (briefing.thread ?? []).filter(({ author }) => author === 'team').map(({ text }) => text);
  const request: ChatRequest<Answer> = {
    prompt: 'draft',
    slots: { tone: reply.tone, instructions: reply.instructions || 'None.' },
    data: {
      ...briefing,
      ...(isBasic ? { alreadySent: sent.join('\n\n') } : { frame }),
      sources: sources.map(({ id, title, text }) => ({ source: id, title, text })),
      lastAttempt: rejected?.paragraphs,
      faultsOfLastAttempt: faultsOfLastAttempt ?? (isBasic ? [] : undefined),
    },
    schema: answerSchemas[isBasic ? 'basic' : frame ? 'withFrame' : 'usual'],
  };
  const { system, user } = await messagesOf(request, prompts);
  return { request, size: system.length + user.length };
}
