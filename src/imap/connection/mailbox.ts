import { type MailboxSettings, mailboxSchema } from '../../config/mailboxes.js';
import type { Settings } from '../../config/schema.js';
import { FirstreplyError, UsageError } from '../../errors.js';

interface Location {
  secure: boolean;
  host: string;
  port: number;
  user: string;
  folder: string;
  password?: string;
  /** `user@host`. A message is one ticket in an account, whichever of its folders it is seen in. */
  account: string;
  /** `user@host/folder` */
  name: string;
}

export type Mailbox = Location & Omit<MailboxSettings, 'url'>;

const URL_VARIABLE = 'FIRSTREPLY_IMAP_URL';

/** The mailboxes of the config and the environment. One that is in both has the file's settings. */
export function configuredMailboxes({ mailboxes, env }: Pick<Settings, 'mailboxes' | 'env'>): Mailbox[] {
  const byName = new Map<string, Mailbox>();
  for (const [index, { url, ...options }] of mailboxes.entries()) {
    const setting = `mailboxes.${index}.url`;
    const location = parseLocation(url, setting);
    if (location.password) {
      throw new FirstreplyError(`${setting} holds a password`, 'Put it in a variable, and name that in passwordEnv.');
    }
    if (byName.has(location.name)) throw new FirstreplyError(`${location.name} is listed twice`, 'Remove one entry.');
    byName.set(location.name, { ...options, ...location, password: options.passwordEnv && env[options.passwordEnv] });
  }

  const url = env[URL_VARIABLE]?.trim();
  if (url) {
    const location = parseLocation(url, URL_VARIABLE);
    const listed = byName.get(location.name) ?? mailboxSchema.omit({ url: true }).parse({});
    const password = location.password ?? byName.get(location.name)?.password;
    byName.set(location.name, { ...listed, ...location, password });
  }
  return [...byName.values()];
}

/** Those that a person means by a name: a login, an account, a folder, a URL, or "mailbox" for all. */
export function mailboxesNamed(mailboxes: Mailbox[], given: string): Mailbox[] {
  if (/^imaps?:/i.test(given)) {
    const location = parseLocation(given, '--from');
    const listed = mailboxes.find(({ account }) => account === location.account);
    const options = listed ?? mailboxSchema.omit({ url: true }).parse({});
    return [{ ...options, ...location, password: location.password ?? listed?.password }];
  }
  const wanted = given.trim().toLowerCase();
  const namesOf = (it: Mailbox) => ['mailbox', 'imap', it.name, it.account, it.user, it.folder, ...ownAddresses(it)];
  const found = mailboxes.filter((mailbox) => namesOf(mailbox).some((name) => name.toLowerCase() === wanted));
  if (found.length > 0) return found;
  throw new UsageError(
    // What was given may be a mistyped URL with its password, so it is not repeated.
    mailboxes.length > 0 ? 'No mailbox has that name' : 'No mailbox is set up',
    mailboxes.length > 0
      ? `Name one of ${mailboxes.map(({ name }) => name).join(', ')}, or say "mailbox" for all.`
      : `Set ${URL_VARIABLE} to imaps://user:password@host/INBOX, or list mailboxes in firstreply.yaml.`,
  );
}

export function ownAddresses({ user, from = '' }: Mailbox): string[] {
  return `${user} ${from}`.toLowerCase().match(/[^\s<>"]+@[^\s<>"]+/g) ?? [];
}

// Not `new URL`: people paste logins and passwords with their @, # and / unescaped.
const IMAP_URL = /^imap(s?):\/\/([^:]+)(?::(.*))?@([^@/]+)(?:\/(.*))?$/i;

function parseLocation(url: string, setting: string): Location {
  const [, tls, login, password, server, path = ''] = IMAP_URL.exec(url) ?? [];
  // With an @ and then a / in what seems to be the password, either of two hosts could be meant.
  if (!login || !URL.canParse(`imap://${server}`) || /@.*\//.test(password ?? '') || login.includes('/')) {
    throw new FirstreplyError(
      `${setting} is not an IMAP URL`,
      `Write it as imaps://user${setting === URL_VARIABLE ? ':password' : ''}@host/INBOX, with @ as %40 and / as %2F within a part.`,
    );
  }
  const { hostname, port } = new URL(`imap://${server}`);
  const host = hostname.toLowerCase().replace(/^\[|\]$/g, '');
  const user = unescapePart(login);
  const folder = unescapePart(path.replace(/\/$/, '')).replace(/^(?:inbox)?$/i, 'INBOX');
  const account = `${user.toLowerCase()}@${host}`;
  return {
    secure: Boolean(tls),
    host,
    port: Number(port) || (tls ? 993 : 143),
    user,
    password: password ? unescapePart(password) : undefined,
    folder,
    account,
    name: `${account}/${folder}`,
  };
}

function unescapePart(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
