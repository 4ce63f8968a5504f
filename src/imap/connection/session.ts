import { ImapFlow, type ListResponse, type MailboxObject, type SearchObject } from 'imapflow';
import { isLoopback } from '../../config/mailboxes.js';
import type { Environment } from '../../config/schema.js';
import type { Database } from '../../db/database.js';
import { FirstreplyError } from '../../errors.js';
import { explainConnectFailure, explainFailure, imapDetails, LoginRefused } from './failures.js';
import type { Mailbox } from './mailbox.js';
import { accessToken } from './oauth.js';

type Login = { database: Database | null; settings: { env: Environment } };

const CONNECT_SECONDS = 15;
const LOGOUT_MS = 2000;

/** One connection to a mailbox, for one caller at a time. It cannot be reopened: make another. */
export class Session {
  #folders: ListResponse[] = [];

  private constructor(
    readonly mailbox: Mailbox,
    readonly client: ImapFlow,
  ) {}

  /** Aborting the signal cuts the connection, which fails the command in hand. */
  static async open(mailbox: Mailbox, login: Login, signal?: AbortSignal): Promise<Session> {
    const connectMs = Math.min(CONNECT_SECONDS, mailbox.timeoutSeconds) * 1000;
    const client = new ImapFlow({
      host: mailbox.host,
      port: mailbox.port,
      secure: mailbox.secure,
      // Left unset, imapflow would send the password in the clear to a server that offers no STARTTLS.
      doSTARTTLS: mailbox.secure ? undefined : !isLoopback(mailbox.host),
      auth: { user: mailbox.user, ...(await credentials(mailbox, login)) },
      logger: false,
      // Idling, also while we are busy with a large file, keeps a healthy connection from falling silent.
      autoIdleDelay: mailbox.timeoutSeconds * 250,
      maxIdleTime: mailbox.timeoutSeconds * 500,
      connectionTimeout: connectMs,
      greetingTimeout: connectMs,
      socketTimeout: mailbox.timeoutSeconds * 1000,
    });
    signal?.throwIfAborted();
    const cut = () => client.close();
    signal?.addEventListener('abort', cut);
    // The command in hand fails too; an `error` that nobody hears would end the process.
    client.on('error', cut).once('close', () => signal?.removeEventListener('abort', cut));
    try {
      await client.connect();
    } catch (error) {
      cut();
      throw explainConnectFailure(error, mailbox);
    }
    const session = new Session(mailbox, client);
    await session.listFolders().catch((error) => {
      cut();
      throw explainFailure(error, mailbox);
    });
    return session;
  }

  get isGmail(): boolean {
    return this.client.capabilities.has('X-GM-EXT-1');
  }

  /** As of the last `listFolders`. */
  get folders(): ListResponse[] {
    return this.#folders;
  }

  async listFolders(): Promise<void> {
    const listed = await this.client.list();
    this.#folders = listed.filter(({ flags }) => !flags.has('\\Noselect') && !flags.has('\\NonExistent'));
  }

  async createFolder(names: string[]): Promise<string> {
    const { path } = await this.client.mailboxCreate(names);
    await this.listFolders();
    return path;
  }

  /** The folder that the config names, or else the one that the server marks or that has a usual name. */
  specialFolder(role: 'drafts' | 'sent'): string | undefined {
    const use = role === 'drafts' ? '\\Drafts' : '\\Sent';
    return this.mailbox[role] ?? this.#folders.find(({ specialUse }) => specialUse === use)?.path;
  }

  /** Always asks the server, so `uidNext` is current. Read-only unless asked, which leaves even \Recent alone. */
  async openFolder(path: string, access: 'read' | 'write' = 'read'): Promise<MailboxObject> {
    try {
      const folder = await this.client.mailboxOpen(path, { readOnly: access === 'read' });
      if (!folder) throw new Error('Connection lost');
      // A copy, since imapflow keeps changing its own. Some servers leave UIDNEXT out.
      return { ...folder, uidNext: folder.uidNext || ((await this.search({ all: true })).at(-1) ?? 0) + 1 };
    } catch (cause) {
      if (!imapDetails(cause).mailboxMissing) throw cause;
      await this.listFolders();
      const paths = this.#folders.slice(0, 20).map((folder) => folder.path);
      const remedy = `Create it, or use one of: ${paths.join(', ')}.`;
      throw new FirstreplyError(`${this.mailbox.account} has no folder "${path}"`, remedy, { cause });
    }
  }

  /** UIDs in the open folder, ascending. imapflow gives `false` for a refusal, which must not pass for "no mail". */
  async search(query: SearchObject): Promise<number[]> {
    const uids = await this.client.search(query, { uid: true });
    if (!uids) throw new Error('The server refused a search');
    return uids;
  }

  async close(): Promise<void> {
    const impatience = setTimeout(() => this.client.close(), LOGOUT_MS);
    if (this.client.usable) await this.client.logout().catch(() => {});
    clearTimeout(impatience);
    this.client.close();
  }
}

/** Changes whenever a message comes or goes, and on most servers when its flags change. */
export function stateOf({ uidValidity, uidNext, exists, highestModseq }: MailboxObject): string {
  return [uidValidity, uidNext, exists, highestModseq].join();
}

async function credentials(mailbox: Mailbox, { database, settings }: Login) {
  if (mailbox.oauth) {
    if (!database) throw new FirstreplyError('OAuth keeps its newest token in the database', 'Fix that first.');
    return { accessToken: await accessToken(database.db, settings.env, mailbox, mailbox.oauth) };
  }
  if (mailbox.password) return { pass: mailbox.password };
  throw new LoginRefused(
    `${mailbox.name} has no password`,
    mailbox.passwordEnv
      ? `Set ${mailbox.passwordEnv} in the environment or in .env.`
      : 'Put it in FIRSTREPLY_IMAP_URL, or give the mailbox a passwordEnv or oauth in the config.',
  );
}
