import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Environment } from '../../config/schema.js';
import { FirstreplyError } from '../../errors.js';

// Standard Webhooks. Its reference library hashes in JavaScript, which on a large message would stall the server.

const TOLERANCE_SECONDS = 300;
const REMEDY = 'Make one with: echo "whsec_$(openssl rand -base64 32)"';

/** Null when no secret is set. */
export function webhookKey(env: Environment): Buffer | null {
  const secret = env.FIRSTREPLY_WEBHOOK_SECRET?.trim();
  if (!secret) return null;
  const encoded = secret.replace(/^whsec_/, '');
  if (!/^[A-Za-z\d+/]{4,}={0,2}$/.test(encoded)) {
    throw new FirstreplyError('FIRSTREPLY_WEBHOOK_SECRET is not "whsec_" followed by base64', REMEDY);
  }
  return Buffer.from(encoded, 'base64');
}

export function requireWebhookKey(env: Environment): Buffer {
  const key = webhookKey(env);
  if (!key) throw new FirstreplyError('events.url needs FIRSTREPLY_WEBHOOK_SECRET to sign with', REMEDY);
  return key;
}

const signatureOf = (key: Buffer, id: string, timestamp: string, body: Buffer | string) =>
  `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.`).update(body).digest('base64')}`;

export function signatureHeaders(key: Buffer, id: string, body: string): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  return {
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': signatureOf(key, id, timestamp, body),
  };
}

/** What is wrong with a request's signature, or null when it holds. */
export function signatureFault(key: Buffer, header: (name: string) => string | undefined, body: Buffer): string | null {
  const [id, timestamp, signatures] = ['webhook-id', 'webhook-timestamp', 'webhook-signature'].map(header);
  if (!id || !timestamp || !signatures) return 'Send webhook-id, webhook-timestamp and webhook-signature.';
  if (!(Math.abs(Date.now() / 1000 - Number(timestamp)) <= TOLERANCE_SECONDS)) {
    return 'webhook-timestamp must be in Unix seconds, and within five minutes of now.';
  }
  const expected = Buffer.from(signatureOf(key, id, timestamp, body));
  // There are several while the sender is changing its secret.
  const offered = signatures.split(' ').map((signature) => Buffer.from(signature));
  const holds = offered.some((given) => given.length === expected.length && timingSafeEqual(given, expected));
  return holds ? null : 'The signature does not match. Sign the exact bytes of the body with the same secret.';
}
