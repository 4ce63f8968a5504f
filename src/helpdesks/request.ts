import type { z } from 'zod';
import { errorCode, FirstreplyError } from '../errors.js';
import { retryAfterSeconds } from '../retry-after.js';
import { RetryLater, Undeliverable } from '../tickets/delivery/deliverer.js';
import type { Account } from './account.js';

const REQUEST_MS = 30_000;
// Most vendors count requests by the minute.
const DEFAULT_WAIT_SECONDS = 60;
const MAX_WAIT_SECONDS = 3600;
const HOPELESS = [400, 404, 410, 412, 413, 422];

export interface HelpdeskCall<Value> {
  method: 'GET' | 'POST' | 'PUT';
  path: string;
  body?: object;
  schema: z.ZodType<Value>;
  signal: AbortSignal;
}

/** The helpdesk did not accept the credentials. */
export class Refused extends FirstreplyError {}

/** Makes calls, and explains those that fail. No error repeats a body, which can hold a customer's words. */
export function createRequester({ vendor, origin, remedies }: Account) {
  const { title, oauth, waitHeader } = vendor;
  let pausedUntil = 0;

  function rateLimited(): RetryLater {
    const seconds = Math.ceil((pausedUntil - Date.now()) / 1000);
    return new RetryLater(`${title}'s rate limit is used up for another ${seconds} s`, seconds);
  }

  async function exchange({ method, path, body, signal }: HelpdeskCall<unknown>, credentials: Record<string, string>) {
    const url = origin() + path;
    try {
      const response = await fetch(url, {
        method,
        headers: { accept: 'application/json', 'content-type': 'application/json', ...credentials },
        body: body && JSON.stringify(body),
        // A redirect would carry the token elsewhere, or turn a write into a read that seems to succeed.
        redirect: 'manual',
        signal: AbortSignal.any([signal, AbortSignal.timeout(REQUEST_MS)]),
      });
      return { status: response.status, headers: response.headers, text: await response.text() };
    } catch (error) {
      const cause = errorCode(error) ?? (error instanceof DOMException ? 'no answer in time' : 'the request failed');
      throw new FirstreplyError(`Could not reach ${title} at ${origin()}: ${cause}`, remedies.url);
    }
  }

  return async <Value>(call: HelpdeskCall<Value>, credentials: Record<string, string> = {}): Promise<Value> => {
    if (Date.now() < pausedUntil) throw rateLimited();
    const { status, headers, text } = await exchange(call, credentials);
    const said = `${title} answered ${call.method} ${call.path.split('?')[0]} with ${status}`;
    const isLogin = call.path === oauth?.tokenPath;

    if (status === 429) {
      const told = (waitHeader && headers.get(waitHeader)) || headers.get('retry-after');
      const asked = retryAfterSeconds(told) ?? DEFAULT_WAIT_SECONDS;
      pausedUntil = Date.now() + 1000 * Math.min(Math.max(asked, 1), MAX_WAIT_SECONDS);
      throw rateLimited();
    }
    if (status === 401 || status === 403 || (isLogin && status === 400)) throw new Refused(said, remedies.credentials);
    if (HOPELESS.includes(status) && !isLogin) {
      throw new Undeliverable(`${said}. See whether the ticket is closed or gone, and that the url is right.`);
    }
    if (status === 409 || status >= 500) throw new FirstreplyError(said, 'That usually passes.');
    if (status >= 300) throw new FirstreplyError(said, remedies.url);

    const parsed = call.schema.safeParse(jsonOrNothing(text));
    if (parsed.success) return parsed.data;
    const field = parsed.error.issues[0]?.path.join('.') || 'JSON';
    throw new FirstreplyError(`${said}, but without the expected ${field}`, remedies.url);
  };
}

function jsonOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
