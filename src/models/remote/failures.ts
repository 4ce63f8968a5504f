import { describeError, errorCode, FirstreplyError } from '../../errors.js';
import { retryAfterSeconds } from '../../retry-after.js';
import { maskSecrets } from '../secrets.js';

/**
 * - `outage`: the server is down or busy, which may pass.
 * - `setup` and `no-credit`: every call will fail until someone acts.
 * - `bad-reply`: another try may get a better one.
 * - `too-long`, `cut-off` and `refused`: this request will never work, but others may.
 */
export type FailureKind = 'outage' | 'setup' | 'no-credit' | 'bad-reply' | 'too-long' | 'cut-off' | 'refused';

export class ModelFailure extends Error {
  readonly kind: FailureKind;
  readonly retryAfterMs: number;

  constructor(kind: FailureKind, message: string, retryAfterMs = 0) {
    super(message);
    this.kind = kind;
    this.retryAfterMs = retryAfterMs;
  }
}

/** The kind of failure behind an error that a remote model's caller threw. */
export const failureKindOf = (error: unknown): FailureKind | undefined =>
  error instanceof Error && error.cause instanceof ModelFailure ? error.cause.kind : undefined;

// Rate limits are worded with "quota" too, so only these mean that waiting will not help.
const outOfCredit = /insufficient_quota|credit balance is too low/i;
const tooLong =
  /too (?:long|large)|context[ _](?:length|size|window)|maximum.{0,30}(?:length|tokens)|less than \d+ tokens|token count.{0,30}exceeds/i;

/** Sorts what fetch, OpenAI's client or another provider's has thrown. */
export function toFailure(error: unknown): ModelFailure {
  if (error instanceof ModelFailure) return error;
  if (error instanceof FirstreplyError) return new ModelFailure('setup', error.message);
  const { status, headers } = Object(error) as { status?: unknown; headers?: Partial<Headers> };
  const reported = JSON.stringify(Object(error).error ?? '');
  const message = describeError(error);
  const type = error instanceof Error ? `${error.name} ${error.constructor.name}` : '';
  if (outOfCredit.test(reported)) return noCredit();
  if (typeof status === 'number') return httpFailure(status, message.replace(/^\d{3} /, ''), headers);
  if (type.includes('LengthFinishReason')) return new ModelFailure('cut-off', 'had its reply cut off');
  if (type.includes('ContextOverflow')) return new ModelFailure('too-long', 'was sent more than it can read');
  if (type.includes('ContentFilter')) return new ModelFailure('refused', 'had its reply blocked by a content filter');
  if (/SyntaxError|OutputParser/.test(type)) return new ModelFailure('bad-reply', 'did not reply in valid JSON');
  if (/Connection/.test(type) || message === 'fetch failed' || errorCode(error)) {
    return new ModelFailure('outage', `cannot be reached (${errorCode(error) ?? message})`);
  }
  return new ModelFailure('outage', `failed: ${excerpt(message)}`);
}

export function httpFailure(status: number, body: string, headers?: Partial<Headers>): ModelFailure {
  // A refusal of a key often repeats the key.
  if (status === 401) return new ModelFailure('setup', 'did not accept the key (401)');
  if (outOfCredit.test(body)) return noCredit();
  const message = `answered ${status}: ${excerpt(body)}`;
  if (status === 429) return new ModelFailure('outage', message, retryAfterMs(headers));
  // llama.cpp reports an input that is too long as a 500.
  if (status === 413 || (status <= 500 && tooLong.test(body))) return new ModelFailure('too-long', message);
  if (status === 408 || status >= 500) return new ModelFailure('outage', message, retryAfterMs(headers));
  return new ModelFailure([402, 403, 404, 405].includes(status) ? 'setup' : 'refused', message);
}

/** Gateways pass on the failure of the server behind them in a reply whose status is 200. */
export function failureInReply(reply: unknown): ModelFailure | undefined {
  const { error } = Object(reply);
  if (!error) return undefined;
  const text =
    outOfCredit.test(JSON.stringify(error)) || !error.message ? JSON.stringify(error) : String(error.message);
  const status = Number(error.code ?? error.status);
  if (status >= 400 && status < 600) return httpFailure(status, text);
  if (outOfCredit.test(text)) return noCredit();
  return new ModelFailure(tooLong.test(text) ? 'too-long' : 'outage', `answered with an error: ${excerpt(text)}`);
}

const noCredit = () => new ModelFailure('no-credit', 'has no credit left');

const retryAfterMs = (headers?: Partial<Headers>) =>
  Math.max(Number(headers?.get?.('retry-after-ms')) || 0, 0) ||
  1000 * (retryAfterSeconds(headers?.get?.('retry-after')) ?? 0);

function excerpt(text: string): string {
  const line = maskSecrets(text.slice(0, 1000)).replace(/Troubleshooting URL.*|\s+/g, ' ');
  return line.trim().slice(0, 200) || 'no reason given';
}
