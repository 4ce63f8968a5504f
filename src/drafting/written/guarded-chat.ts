import { createHash } from 'node:crypto';
import { eq } from 'drizzle-orm';
import type { Settings } from '../../config/schema.js';
import type { Queryable } from '../../db/database.js';
import { annotations } from '../../db/schema/knowledge.js';
import { FirstreplyError } from '../../errors.js';
import { type Log, warnOnce } from '../../log.js';
import { readPrompt } from '../../models/chat/prompts.js';
import type { ChatModel, ChatRequest, Models } from '../../models/types.js';
import { houseOf } from './draft-request.js';
import { type ExamResult, sitExam } from './exam.js';
import { metered } from './metered-chat.js';

interface Parts {
  db: Queryable;
  settings: Settings;
  log: Log;
}

/**
 * The same models, with a chat model that refuses a call when it is over its daily limit or too weak. Each caller
 * already goes on without it when it fails, and says why.
 */
export function withChatGuards(models: Models, parts: Parts): Models {
  let guarded: ChatModel | null = null;
  return {
    ...models,
    async chat() {
      const chat = await models.chat();
      guarded ??= chat && examined(metered(chat, parts), parts);
      return guarded;
    },
  };
}

/** A team's own server may hold a model of any size, and its tokens cost nothing. So its first reply leads to an exam. */
function examined(chat: ChatModel, parts: Parts): ChatModel {
  let result: Promise<ExamResult> | undefined;
  const warn = warnOnce(parts.log);

  async function requireCapable() {
    if (!chat.isSelfHosted?.()) return;
    result ??= keptResult(chat, parts).then((kept) => kept ?? examine(chat, parts));
    const { isCapable, misses } = await result.catch((error) => {
      result = undefined;
      throw error;
    });
    if (isCapable) return;
    const error = tooWeak(chat, misses);
    warn(error.message);
    throw error;
  }

  return {
    ...chat,
    async ask<Answer>(request: ChatRequest<Answer>) {
      await requireCapable();
      return chat.ask(request).finally(requireCapable);
    },
  };
}

export const tooWeak = ({ id }: ChatModel, misses: string[]) =>
  new FirstreplyError(
    `The chat model ${id} is too weak to be the reader: in a few built-in tickets it ${misses.join(', and ')}`,
    'Name a more capable model, or none, and run "firstreply doctor".',
  );

/** Has the model sit the exam, and keeps the result for later runs if there is a database. */
export async function examine(chat: ChatModel, { db, settings }: { db?: Queryable; settings: Settings }) {
  const answer = await sitExam(chat, houseOf(settings));
  const hash = await examKey(chat, settings);
  await db
    ?.insert(annotations)
    .values({ hash, answer })
    .onConflictDoUpdate({ target: annotations.hash, set: { answer } });
  return answer;
}

async function keptResult(chat: ChatModel, { db, settings }: Parts): Promise<ExamResult | undefined> {
  const [kept] = await db
    .select()
    .from(annotations)
    .where(eq(annotations.hash, await examKey(chat, settings)));
  return kept?.answer as ExamResult | undefined;
}

async function examKey({ id }: ChatModel, settings: Settings): Promise<string> {
  const { baseUrl, maxTokens } = settings.models.chat;
  const prompts = await Promise.all(['draft', 'verify'].map((name) => readPrompt(name, houseOf(settings).prompts)));
  return createHash('sha256')
    .update(JSON.stringify(['exam', id, baseUrl, maxTokens, prompts]))
    .digest('base64url');
}
