import { setTimeout as sleep } from 'node:timers/promises';
import { FirstreplyError } from '../../errors.js';
import { isBulkWork } from './bulk-work.js';
import { type FailureKind, ModelFailure, toFailure } from './failures.js';

export interface CallPolicy {
  /** Begins a failure's sentence: "The chat model gpt-5-mini". */
  subject: string;
  remedies: Partial<Record<FailureKind, string>> & { setup: string };
  closing: AbortSignal;
  timeoutSeconds?: number;
  retries?: number;
}

export type Caller = <Result>(attempt: (signal: AbortSignal) => Promise<Result>) => Promise<Result>;

const firstBackoffMs = 500;
/** A ticket waits no longer than this for a retry: the local result is better than a late one. */
const longestWaitMs = 30_000;
/** Bulk work waits as the server asks, up to this long for one call. */
const bulkWaitMs = 60 * 60_000;
const coolDownMs = 30_000;
const longestCoolDownMs = 15 * 60_000;
/** One failed call can be the fault of its input. */
const failedCallsBeforeCoolDown = 2;

/**
 * Calls a remote model with a time-out and bounded retries. While the server is down, calls fail at once, so that a
 * queue of tickets does not wait out the time-outs one by one. The error's `cause` is a `ModelFailure`.
 */
export function remoteCaller({ subject, remedies, closing, timeoutSeconds = 60, retries = 2 }: CallPolicy): Caller {
  let failedCalls = 0;
  let coolDown: { until: number; error: Error; isRateLimit: boolean } | undefined;

  function giveUp(failure: ModelFailure): Error {
    const remedy = { 'no-credit': 'Add credit with its provider.', ...remedies }[failure.kind] ?? remedies.setup;
    const error = new FirstreplyError(`${subject} ${failure.message}`, remedy, { cause: failure });
    failedCalls = ['outage', 'setup', 'no-credit'].includes(failure.kind) ? failedCalls + 1 : 0;
    const pause = failure.retryAfterMs || (failedCalls >= failedCallsBeforeCoolDown ? coolDownMs : 0);
    if (pause > 0)
      coolDown = {
        until: Date.now() + Math.min(pause, longestCoolDownMs),
        error,
        isRateLimit: failure.retryAfterMs > 0,
      };
    return error;
  }

  return async (attempt) => {
    const patientUntil = isBulkWork() ? Date.now() + bulkWaitMs : 0;
    for (let tries = 0; ; ) {
      closing.throwIfAborted();
      if (coolDown && Date.now() < coolDown.until) {
        if (!coolDown.isRateLimit || coolDown.until > patientUntil) throw coolDown.error;
        await sleep(coolDown.until - Date.now(), null, { signal: closing });
      }
      try {
        const result = await withinTime(attempt, timeoutSeconds, closing);
        failedCalls = 0;
        return result;
      } catch (error) {
        closing.throwIfAborted();
        const failure = toFailure(error);
        if (failure.retryAfterMs > 0 && Date.now() + failure.retryAfterMs < patientUntil) {
          await sleep(failure.retryAfterMs, null, { signal: closing });
          continue;
        }
        const mayPass = failure.kind === 'outage' || failure.kind === 'bad-reply';
        if (!mayPass || tries >= retries || failure.retryAfterMs > longestWaitMs) throw giveUp(failure);
        const backoff = Math.min(firstBackoffMs * 2 ** tries++, longestWaitMs) * (0.5 + Math.random() / 2);
        if (failure.kind === 'outage') await sleep(Math.max(backoff, failure.retryAfterMs), null, { signal: closing });
      }
    }
  };
}

/** Gives up on time even if the attempt ignores its signal, as LangChain's embeddings do. */
function withinTime<Result>(attempt: (signal: AbortSignal) => Promise<Result>, seconds: number, closing: AbortSignal) {
  const controller = new AbortController();
  const close = () => controller.abort(closing.reason);
  const timer = setTimeout(
    () => controller.abort(new ModelFailure('outage', `did not answer within ${seconds} s`)),
    seconds * 1000,
  );
  closing.addEventListener('abort', close);
  return new Promise<Result>((resolve, reject) => {
    controller.signal.addEventListener('abort', () => reject(controller.signal.reason));
    attempt(controller.signal).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    closing.removeEventListener('abort', close);
  });
}
