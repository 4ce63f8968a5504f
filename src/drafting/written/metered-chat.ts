import { gte, sql } from 'drizzle-orm';
import type { Settings } from '../../config/schema.js';
import type { Queryable } from '../../db/database.js';
import { tokenUsage } from '../../db/schema/usage.js';
import { describeError, FirstreplyError } from '../../errors.js';
import { type Log, warnOnce } from '../../log.js';
import type { ChatModel, ChatRequest, TokenUsage } from '../../models/types.js';

const QUARTER_HOUR_MS = 15 * 60_000;
const DAY_MS = 24 * 60 * 60_000;
const startOf = (periodMs: number) => new Date(Date.now() - (Date.now() % periodMs));

/** Counts the model's tokens in the database, which all processes share, and refuses calls beyond the daily limit. */
export function metered(
  chat: ChatModel,
  { db, settings, log }: { db: Queryable; settings: Settings; log: Log },
): ChatModel {
  const { dailyTokens } = settings.models.chat;
  const warn = warnOnce(log);

  async function requireBudget(limit: number) {
    const [today] = await db
      .select({ spent: sql<string>`coalesce(sum(input + output), 0)` })
      .from(tokenUsage)
      .where(gte(tokenUsage.quarterHour, startOf(DAY_MS)));
    if (Number(today?.spent) < limit) return;
    const problem = `The chat model has used its daily limit of ${limit} tokens`;
    const error = new FirstreplyError(
      problem,
      'It resumes at midnight UTC, or when you raise models.chat.dailyTokens.',
    );
    warn(error.message);
    throw error;
  }

  async function record({ input, output }: TokenUsage) {
    const added = (column: string) => sql.raw(`token_usage.${column} + excluded.${column}`);
    await db
      .insert(tokenUsage)
      .values({ quarterHour: startOf(QUARTER_HOUR_MS), calls: 1, input, output })
      .onConflictDoUpdate({
        target: tokenUsage.quarterHour,
        set: { calls: added('calls'), input: added('input'), output: added('output') },
      })
      .catch((error) => warn(`The chat model's tokens were not counted: ${describeError(error)}`));
  }

  return {
    ...chat,
    async ask<Answer>(request: ChatRequest<Answer>) {
      // A draft that is already paid for is still checked.
      if (dailyTokens && request.prompt !== 'verify') await requireBudget(dailyTokens);
      const records: Promise<void>[] = [];
      const onTokens = (tokens: TokenUsage) => {
        records.push(record(tokens));
        request.onTokens?.(tokens);
      };
      return chat.ask({ ...request, onTokens }).finally(() => Promise.all(records));
    },
  };
}
