import http, { type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { describeError, errorCode, FirstreplyError } from '../../../errors.js';
import { version } from '../../../package.js';
import { retryAfterSeconds } from '../../../retry-after.js';
import { guardAddresses } from './addresses.js';

export const USER_AGENT = `firstreply/${version}`;

const SILENCE_SECONDS = 30;
const REQUEST_SECONDS = 180;
const MAX_ATTEMPTS = 3;
const MAX_WAIT_SECONDS = 90;
const MAX_REDIRECTS = 8;
const MAY_PASS = [429, 502, 503, 504];
const MEGABYTE = 1024 * 1024;

export interface WebResponse {
  url: URL;
  status: number;
  headers: IncomingHttpHeaders;
  /** The media type alone, in lower case. */
  type: string;
  /** Empty unless the status is 200. */
  body: Buffer;
  redirect: URL | null;
}

export interface RequestOptions {
  headers?: Record<string, string>;
  /** The most megabytes to take of each media type, after unpacking. With 0, the body is not downloaded. */
  megabytes: (type: string) => number;
}

export type WebClient = ReturnType<typeof createWebClient>;

/** GET requests with limits on time and size, which wait when told to and keep off private addresses. */
export function createWebClient(start: URL, signal?: AbortSignal) {
  const guard = guardAddresses(start);
  // Agents of its own: a socket from a shared pool has not been through the guard.
  const agents = { http: new http.Agent({ keepAlive: true }), https: new https.Agent({ keepAlive: true }) };

  async function once(url: URL, { headers, megabytes }: RequestOptions): Promise<WebResponse> {
    const isSecure = url.protocol === 'https:';
    const request = (isSecure ? https : http).get(url, {
      agent: isSecure ? agents.https : agents.http,
      lookup: guard(url),
      headers: { 'user-agent': USER_AGENT, 'accept-encoding': 'gzip', accept: '*/*', ...headers },
      timeout: SILENCE_SECONDS * 1000,
      signal,
    });
    const giveUp = () => request.destroy(new Error('it took too long'));
    const deadline = setTimeout(giveUp, REQUEST_SECONDS * 1000);
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request.on('response', resolve).on('error', reject).on('timeout', giveUp);
      });
      const { statusCode: status = 0, headers } = response;
      const type = headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';
      const limit = status === 200 ? megabytes(type) : 0;
      const body = limit > 0 ? await readBody(url, response, limit) : Buffer.alloc(0);
      if (status === 304) response.resume();
      else response.destroy();
      const target = status >= 300 && status < 400 ? headers.location : undefined;
      const redirect = target && URL.canParse(target, url.href) ? new URL(target, url) : null;
      return { url, status, headers, type, body, redirect: redirect?.protocol.startsWith('http') ? redirect : null };
    } finally {
      clearTimeout(deadline);
    }
  }

  async function get(url: URL, options: RequestOptions): Promise<WebResponse> {
    for (let attempt = 1; ; attempt++) {
      const isLast = attempt === MAX_ATTEMPTS;
      const reply = await once(url, options).catch((cause) => {
        if (cause instanceof FirstreplyError || signal?.aborted) throw cause;
        // A server may close an idle connection just as it is used again.
        if (errorCode(cause) === 'ECONNRESET' && !isLast) return null;
        const problem = `Cannot fetch ${url.origin}${url.pathname} (${describeError(cause)})`;
        throw new FirstreplyError(problem, 'Check the address and the network.', { cause });
      });
      const wait = reply ? secondsToWait(reply, attempt) : 0;
      if (reply && (isLast || !MAY_PASS.includes(reply.status) || wait > MAX_WAIT_SECONDS)) return reply;
      await sleep(wait * 1000, undefined, { signal });
    }
  }

  /** `before` may refuse a step by throwing. The headers go to the first origin only. */
  async function follow(url: URL, options: RequestOptions, before?: (url: URL) => Promise<void>): Promise<WebResponse> {
    let next = url;
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      await before?.(next);
      const reply = await get(next, next.origin === url.origin ? options : { megabytes: options.megabytes });
      if (!reply.redirect) return reply;
      next = reply.redirect;
    }
    throw new FirstreplyError(`${url.origin}${url.pathname} redirects without end`, 'Check the address.');
  }

  return { get, follow };
}

async function readBody(url: URL, response: IncomingMessage, megabytes: number): Promise<Buffer> {
  const isPacked = /gzip/i.test(response.headers['content-encoding'] ?? '');
  const stream: Readable = isPacked ? pipeline(response, createGunzip(), () => {}) : response;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > megabytes * MEGABYTE)
      throw new FirstreplyError(`${url.href} is larger than ${megabytes} MB`, 'Split it, or exclude it.');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function secondsToWait({ status, headers }: WebResponse, attempt: number): number {
  return retryAfterSeconds(headers['retry-after'] ?? (status === 429 ? headers['x-ratelimit-reset'] : null)) ?? attempt;
}
