import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { WebhookRequest } from '../tickets/intake/inbound.js';

const MAX_CLOCK_GAP_MS = 300_000;

export function hmac(algorithm: 'sha1' | 'sha256', secret: string, ...parts: (string | Buffer)[]): Buffer {
  return parts.reduce((mac, part) => mac.update(part), createHmac(algorithm, secret)).digest();
}

/** In constant time. Hashing first keeps the length secret too. */
export function matches(given: unknown, expected: string): boolean {
  const digest = (value: string) => createHash('sha256').update(value).digest();
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(expected));
}

export function isFresh(epochMs: number): boolean {
  return Math.abs(Date.now() - epochMs) <= MAX_CLOCK_GAP_MS;
}

/** The WebSub scheme, which Zammad and Intercom share. */
export function verifyHubSignature({ headers, body }: WebhookRequest, secret: string): boolean {
  return matches(headers['x-hub-signature'], `sha1=${hmac('sha1', secret, body).toString('hex')}`);
}
