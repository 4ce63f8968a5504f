import { z } from 'zod';
import { words } from './words.js';

const DAY_MS = 86_400_000;
const UNIT_MS: Record<string, number> = { h: DAY_MS / 24, d: DAY_MS, w: 7 * DAY_MS, y: 365 * DAY_MS };

export const SINCE_FORMS = 'Give an age such as 12h, 7d or 4w, a date such as 2026-01-31, or "all".';

/** The moment that a `since` setting stands for, or null when it is in none of the forms. */
export function parseSince(text: string): Date | null {
  if (text === 'all') return new Date(0);
  const [, count, unit = ''] = /^(\d{1,4}) ?(h|d|w|y)(?:ours?|ays?|eeks?|ears?)?$/.exec(text) ?? [];
  if (count) return new Date(Math.max(0, Date.now() - Number(count) * (UNIT_MS[unit] ?? 0)));
  return z.iso.date().safeParse(text).success ? new Date(text) : null;
}

export const isLoopback = (host: string) => /^(?:localhost|127(?:\.\d+){3}|\[?::1\]?)$/.test(host);

const variable = z.string().regex(/^[A-Z_][A-Z\d_]*$/, 'Give the name of an environment variable, in capitals');

const oauth = z
  .strictObject({
    clientId: words.describe("The application's id at the provider"),
    clientSecretEnv: variable.optional().describe('The variable that holds the client secret'),
    refreshTokenEnv: variable.optional().describe('The variable that holds a refresh token; else client credentials'),
    tenant: words.optional().describe('For Microsoft 365: the directory (tenant) id'),
    tokenUrl: z
      .url({ protocol: /^https?$/, abort: true })
      .refine((url) => /^https:/i.test(url) || isLoopback(new URL(url).hostname), 'Give an https:// URL')
      .optional()
      .describe('The token endpoint, for providers other than Gmail and Microsoft 365'),
    scope: words.optional().describe('The scope to ask for, at other providers'),
  })
  .refine((it) => it.refreshTokenEnv || it.clientSecretEnv, 'OAuth needs a refreshTokenEnv or a clientSecretEnv');

export const mailboxSchema = z.strictObject({
  url: words.describe('The login, server and folder to watch, as imaps://support@example.com@imap.example.com/INBOX'),
  passwordEnv: variable.optional().describe('The variable that holds the password'),
  oauth: oauth.optional(),
  from: words.optional().describe('The sender of drafts. By default the login, or the address that was written to'),
  since: words
    .refine(parseSince, SINCE_FORMS)
    .optional()
    .describe('How far back to read: an age such as 30d, a date, or "all". Without it, the first run reads 7 days'),
  show: z
    .enum(['labels', 'folders', 'nothing'])
    .default('labels')
    .describe('How the category shows in a mail client. labels: keywords or Gmail labels; folders: the mail is moved'),
  drafts: words.optional().describe('The folder for drafts, if it is not found by itself'),
  sent: words.optional().describe('The folder of sent mail, if it is not found by itself'),
  knowledge: words.optional().describe('A folder in which the team files messages to be used as articles'),
  collections: z.array(words).min(1).optional().describe('Search only these collections, and articles in none'),
  pollSeconds: z.number().min(1).max(900).default(60).describe('How often to look, besides being told by the server'),
  timeoutSeconds: z.number().min(1).max(900).default(60).describe('How long the server may stay silent'),
});

export type MailboxSettings = z.output<typeof mailboxSchema>;
export type OAuthSettings = z.output<typeof oauth>;

export const mailboxesShape = {
  mailboxes: z.array(mailboxSchema).default([]).describe('Mailboxes to watch, besides FIRSTREPLY_IMAP_URL'),
};
