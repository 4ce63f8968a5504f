import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import { eq } from 'drizzle-orm';
import { z } from 'zod';
import type { OAuthSettings } from '../../config/mailboxes.js';
import type { Environment } from '../../config/schema.js';
import type { Queryable } from '../../db/database.js';
import { mailboxes } from '../../db/schema/mailboxes.js';
import { describeError, FirstreplyError } from '../../errors.js';
import { isGmailHost, LoginRefused } from './failures.js';
import { updateMailbox } from './health.js';
import type { Mailbox } from './mailbox.js';

const TIMEOUT_MS = 15_000;

const grantedSchema = z.object({ access_token: z.string().min(1), refresh_token: z.string().nullish() });
const refusedSchema = z.object({ error: z.string(), error_description: z.string().optional() });

/** A new access token. Connections are few and last about as long as a token does, so none is kept. */
export async function accessToken(db: Queryable, env: Environment, mailbox: Mailbox, oauth: OAuthSettings) {
  const secret = (variable?: string) => {
    if (variable && !env[variable]) throw new LoginRefused(`${variable} is not set`, `${mailbox.name} needs it.`);
    return variable && env[variable];
  };
  const configured = secret(oauth.refreshTokenEnv);
  const refreshToken = configured && ((await storedToken(db, mailbox, configured)) ?? configured);

  const granted = await requestToken(mailbox, oauth, {
    grant_type: refreshToken ? 'refresh_token' : 'client_credentials',
    refresh_token: refreshToken,
    client_id: oauth.clientId,
    client_secret: secret(oauth.clientSecretEnv),
    scope: oauth.scope ?? microsoftScope(oauth),
  });
  if (configured && granted.refresh_token && granted.refresh_token !== refreshToken) {
    await updateMailbox(db, mailbox, { refreshToken: seal(granted.refresh_token, configured) });
  }
  return granted.access_token;
}

function microsoftScope({ tenant, refreshTokenEnv }: OAuthSettings): string | undefined {
  if (!tenant) return undefined;
  return refreshTokenEnv
    ? 'https://outlook.office.com/IMAP.AccessAsUser.All offline_access'
    : 'https://outlook.office365.com/.default';
}

function tokenUrl({ host, name }: Mailbox, oauth: OAuthSettings): string {
  if (oauth.tokenUrl) return oauth.tokenUrl;
  if (oauth.tenant) return `https://login.microsoftonline.com/${encodeURIComponent(oauth.tenant)}/oauth2/v2.0/token`;
  if (isGmailHost(host)) return 'https://oauth2.googleapis.com/token';
  throw new LoginRefused(`${name} has no token endpoint`, 'Set oauth.tenant for Microsoft 365, or oauth.tokenUrl.');
}

async function requestToken(mailbox: Mailbox, oauth: OAuthSettings, fields: Record<string, string | undefined>) {
  const url = tokenUrl(mailbox, oauth);
  const problem = (why: string) => `${new URL(url).host} gave no token for ${mailbox.user} (${why})`;
  const response = await fetch(url, {
    method: 'POST',
    body: new URLSearchParams(Object.entries(fields).filter((field): field is [string, string] => Boolean(field[1]))),
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((cause) => {
    throw new FirstreplyError(problem(describeError(cause.cause ?? cause)), 'Check that it can be reached.', { cause });
  });

  const body = await response.json().catch(() => null);
  const granted = grantedSchema.safeParse(body).data;
  if (granted) return granted;
  const refused = refusedSchema.safeParse(body).data;
  if (!refused || response.status === 429 || response.status >= 500) {
    throw new FirstreplyError(problem(`HTTP ${response.status}`), 'Check the token endpoint, or try again later.');
  }
  throw new LoginRefused(
    problem([refused.error, refused.error_description?.split(/\r?\n/)[0]].filter(Boolean).join(': ')),
    refused.error === 'invalid_grant' && oauth.refreshTokenEnv
      ? `The refresh token has expired or was revoked: put a new one in ${oauth.refreshTokenEnv}.`
      : 'Check the client id, the client secret and the scope.',
  );
}

// A rotated token is encrypted with the configured one. So a copy of the database does not open the mailbox, and
// a newly configured token wins over whatever was stored.

const IV_BYTES = 12;
const TAG_BYTES = 16;
const keyFrom = (configured: string) => createHash('sha256').update(configured).digest();

function seal(token: string, configured: string): Buffer {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv('aes-256-gcm', keyFrom(configured), iv);
  return Buffer.concat([iv, cipher.update(token), cipher.final(), cipher.getAuthTag()]);
}

async function storedToken(db: Queryable, { name }: Mailbox, configured: string): Promise<string | null> {
  const [row] = await db.select({ sealed: mailboxes.refreshToken }).from(mailboxes).where(eq(mailboxes.name, name));
  if (!row?.sealed) return null;
  try {
    const decipher = createDecipheriv('aes-256-gcm', keyFrom(configured), row.sealed.subarray(0, IV_BYTES));
    decipher.setAuthTag(row.sealed.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(row.sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]).toString();
  } catch {
    return null;
  }
}
