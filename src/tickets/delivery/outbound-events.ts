import type { ServiceSettings } from '../../config/service.js';
import { describeError } from '../../errors.js';
import { version } from '../../package.js';
import { retryAfterSeconds } from '../../retry-after.js';
import { type Deliverer, RetryLater, Undeliverable } from './deliverer.js';
import { requireWebhookKey, signatureHeaders } from './webhook-signatures.js';

const TIMEOUT_MS = 15_000;

/** Posts `ticket.triaged` to `events.url`, if that is set. */
export function eventDeliverers(settings: ServiceSettings & { env: Record<string, string | undefined> }): Deliverer[] {
  if (!settings.events) return [];
  const url = new URL(settings.events.url);
  // fetch refuses a URL that holds a login.
  const login = url.username && Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64');
  Object.assign(url, { username: '', password: '' });

  const deliver: Deliverer['deliver'] = async ({ id, result, progress, save, signal }) => {
    const key = requireWebhookKey(settings.env);
    // The event keeps its time from attempt to attempt; the signature's is new each time.
    const timestamp = progress.timestamp ?? new Date().toISOString();
    if (!progress.timestamp) await save({ timestamp });
    const body = JSON.stringify({ type: 'ticket.triaged', timestamp, data: result });

    const response = await fetch(url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'user-agent': `firstreply/${version}`,
        ...signatureHeaders(key, id, body),
        ...(login && { authorization: `Basic ${login}` }),
      },
      body,
      redirect: 'manual',
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
    }).catch((error) => {
      // The host alone: the path of such a URL is often its password.
      throw new Error(`Cannot reach ${url.host} (${describeError(error.cause ?? error)})`);
    });
    await response.body?.cancel();
    if (response.ok) return { status: 'done' };

    const problem = `${url.host} answered ${response.status}`;
    if (response.status === 410) throw new Undeliverable(`${problem}: it wants no more events`);
    const seconds = retryAfterSeconds(response.headers.get('retry-after'));
    throw seconds ? new RetryLater(problem, seconds) : new Error(problem);
  };
  return [{ target: 'events', everyOutcome: true, wants: () => true, deliver }];
}
