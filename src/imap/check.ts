import type { Database } from '../db/database.js';
import { FirstreplyError } from '../errors.js';
import { explainFailure } from './connection/failures.js';
import { mailboxHealth } from './connection/health.js';
import { configuredMailboxes, type Mailbox } from './connection/mailbox.js';
import { Session } from './connection/session.js';
import { findDrafts } from './delivery/drafts-folder.js';
import { labelSupport, NO_KEYWORDS } from './folders/labels.js';
import type { MailboxParts } from './parts.js';
import { checkKnowledgeFolder } from './team/knowledge-folder.js';

type Parts = { database: Database | null; settings: MailboxParts['settings'] };

const LABELS_SHOWN = {
  gmail: 'Categories show as labels.',
  keywords: 'Categories show as keywords.',
  flags: `It ${NO_KEYWORDS}`,
};

/** Logs in to each mailbox and opens the folders that it needs. It changes nothing there. */
export function checkMailboxes(parts: Parts): Promise<{ name: string; ok: boolean; detail: string }[]> {
  return Promise.all(
    configuredMailboxes(parts.settings).map(async (mailbox) => {
      const [health] = parts.database ? await mailboxHealth(parts.database.db, [mailbox]) : [];
      const since = health?.failingSince?.toISOString().slice(0, 16).replace('T', ' ');
      const name = `mailbox ${mailbox.name}`;
      try {
        const history = since
          ? `\nIt works now, but polling has been failing since ${since} UTC: ${health?.error}`
          : '';
        return { name, ok: true, detail: `${await inspect(parts, mailbox)}${history}` };
      } catch (error) {
        const history = since ? `\nPolling has been failing since ${since} UTC.` : '';
        return { name, ok: false, detail: `${explainFailure(error, mailbox).message}${history}` };
      }
    }),
  );
}

async function inspect(parts: Parts, mailbox: Mailbox): Promise<string> {
  const session = await Session.open(mailbox, parts);
  try {
    const { exists } = await session.openFolder(mailbox.folder);
    const drafts = findDrafts(session);
    const sent = session.specialFolder('sent');
    if (sent) await session.openFolder(sent);
    if (mailbox.knowledge) checkKnowledgeFolder(parts, session, (await session.openFolder(mailbox.knowledge)).path);
    // Only a folder that is open for writing tells which flags it keeps.
    const folder = drafts ? await session.openFolder(drafts, 'write') : null;
    if (folder?.readOnly) throw new FirstreplyError(`"${drafts}" is read-only`, `Let ${mailbox.user} write to it.`);
    const labels = labelSupport(session, folder ?? (await session.openFolder(mailbox.folder, 'write')));
    return [
      `${exists} message${exists === 1 ? '' : 's'}.`,
      drafts
        ? `Drafts go to "${drafts}".`
        : 'No folder for drafts was found: "Drafts" will be made, unless you set "drafts".',
      sent ? `Replies are read from "${sent}".` : 'No folder of sent mail was found: set "sent" to learn from replies.',
      ...(mailbox.show === 'labels' ? [LABELS_SHOWN[labels]] : []),
    ].join(' ');
  } finally {
    await session.close();
  }
}
