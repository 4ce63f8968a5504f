import type { ImapFlowError } from 'imapflow';
import { describeError, errorCode, FirstreplyError } from '../../errors.js';
import type { Mailbox } from './mailbox.js';

/** The server or the token endpoint turned the credentials down. Trying often could lock the account. */
export class LoginRefused extends FirstreplyError {
  override readonly name = 'LoginRefused';
}

const GMAIL = /(?:^|\.)(?:gmail|googlemail)\.com$/;
const MICROSOFT = /(?:^|\.)(?:office365|office|outlook)\.com$/;
const EXCHANGE_REMEDY = 'Check that IMAP is on for this mailbox, and that this user or app has full access to it.';

export const isGmailHost = (host: string) => GMAIL.test(host);

export const imapDetails = (error: unknown): Partial<ImapFlowError> => (error instanceof Error ? error : {});

/** The server's own words, where imapflow says only "Command failed". */
const reason = (error: unknown) => imapDetails(error).responseText?.replace(/\.$/, '') ?? describeError(error);

/** The server said no for now (RFC 5530), or is throttling. */
export function isTemporary(error: unknown): boolean {
  const { serverResponseCode = '', code } = imapDetails(error);
  return code === 'ETHROTTLE' || ['UNAVAILABLE', 'INUSE', 'LIMIT', 'SERVERBUG'].includes(serverResponseCode);
}

export function explainConnectFailure(cause: unknown, mailbox: Mailbox): FirstreplyError {
  const server = `${mailbox.host}:${mailbox.port}`;
  if (imapDetails(cause).authenticationFailed && imapDetails(cause).responseText && !isTemporary(cause)) {
    const problem = `${server} refused the login of ${mailbox.user} (${reason(cause)})`;
    return new LoginRefused(problem, loginRemedy(mailbox), { cause });
  }
  const code = errorCode(cause) ?? '';
  const explained = (why: string, remedy: string) =>
    new FirstreplyError(`Cannot connect to the IMAP server ${server} (${why})`, remedy, { cause });

  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(code)) {
    return explained(reason(cause), 'Use the name on its certificate, or give your own CA in NODE_EXTRA_CA_CERTS.');
  }
  if (code.startsWith('ERR_SSL')) return explained('it does not speak TLS', 'Use port 993, or imap:// for STARTTLS.');
  if (imapDetails(cause).tlsFailed) return explained(reason(cause), 'Use imaps://, so that the login is encrypted.');
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return explained('no such host', 'Check the host name.');
  if (isTemporary(cause)) return explained(reason(cause), 'Try again later.');
  return explained(
    code === 'ECONNREFUSED' ? 'connection refused' : reason(cause),
    'Check the host and port, that the server is running, and that port 993 goes with imaps://.',
  );
}

function loginRemedy({ host, oauth, passwordEnv }: Mailbox): string {
  if (oauth && MICROSOFT.test(host)) return EXCHANGE_REMEDY;
  if (oauth) return 'Check that the token is for this user, and that its scope allows IMAP.';
  if (MICROSOFT.test(host)) return 'Microsoft 365 takes no passwords over IMAP: set up oauth in the config.';
  if (GMAIL.test(host)) return 'Gmail needs an app password, or oauth in the config.';
  return `Check the user name, and the password in ${passwordEnv ?? 'FIRSTREPLY_IMAP_URL'}.`;
}

/** For whatever goes wrong once logged in. */
export function explainFailure(cause: unknown, mailbox: Mailbox): FirstreplyError {
  if (cause instanceof FirstreplyError) return cause;
  const problem = `${mailbox.name}: ${reason(cause)}`;
  if (problem.includes('authenticated but not connected')) return new LoginRefused(problem, EXCHANGE_REMEDY, { cause });
  const full = imapDetails(cause).serverResponseCode === 'OVERQUOTA';
  const remedy = full ? 'Free some space in the mailbox.' : 'The next attempt goes on from where this one stopped.';
  return new FirstreplyError(problem, remedy, { cause });
}
