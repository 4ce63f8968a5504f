import { eq } from 'drizzle-orm';
import type { FetchMessageObject } from 'imapflow';
import { priorities } from '../../config/classification.js';
import type { Queryable } from '../../db/database.js';
import { mailboxLabels } from '../../db/schema/mailboxes.js';
import type { Feedback, Tickets } from '../../tickets/types.js';
import type { Session } from '../connection/session.js';
import { storedPosition, unreadBatches } from '../folders/cursor.js';
import { describeMessages, fingerprint } from '../folders/download.js';
import { keywordFor, plainName, priorityName } from '../folders/labels.js';

type Shown = typeof mailboxLabels.$inferSelect;
type Meaning = Pick<Feedback, 'category' | 'priority'>;

interface Learner {
  db: Queryable;
  session: Session;
  tickets: Tickets;
  /** What each label's name stands for. */
  meanings: Map<string, Meaning>;
}

const FIELDS = ['category', 'priority'] as const;
// Without CONDSTORE, the flags of this many of the newest messages are read in each pass.
const RECENT_MESSAGES = 1000;

/** Call before labelling or moving a message, so that our own change is not taken for a person's. */
export async function rememberShown(db: Queryable, shown: Shown): Promise<void> {
  await db.insert(mailboxLabels).values(shown).onConflictDoNothing();
}

/** Passes on, as feedback, what people have relabelled or moved since the last pass. */
export async function readCorrections(db: Queryable, session: Session, tickets: Tickets, categories: string[]) {
  const meanings = new Map<string, Meaning>([
    ...categories.map((category) => [plainName(category), { category }] as const),
    ...priorities.map((priority) => [priorityName(priority), { priority }] as const),
  ]);
  await readKeywords({ db, session, tickets, meanings });
  await readMoves({ db, session, tickets, meanings });
}

async function readKeywords(learner: Learner): Promise<void> {
  const { db, session, meanings } = learner;
  const { path, exists, uidValidity, highestModseq } = await session.openFolder(session.mailbox.folder);
  const stored = storedPosition<{ uidValidity: string; modseq: string }>(db, session.mailbox.name, 'keywords', path);
  const now = { uidValidity: String(uidValidity), modseq: String(highestModseq ?? 0) };
  const before = await stored.load();
  const changedSince = before?.uidValidity === now.uidValidity ? BigInt(before.modseq) : 0n;
  if (exists === 0 || (changedSince && before?.modseq === now.modseq)) return;

  const byKeyword = new Map([...meanings].map(([name, meaning]) => [keywordFor(name), meaning]));
  const keywordsOf = ({ flags = new Set() }: FetchMessageObject) =>
    [...flags].map((flag) => flag.toLowerCase()).filter((flag) => byKeyword.has(flag));
  const first = changedSince ? 1 : Math.max(1, exists - RECENT_MESSAGES + 1);
  const labelled = new Set<number>();
  for await (const message of session.client.fetch(`${first}:*`, { flags: true }, { changedSince })) {
    // A row without a UID tells of a change made meanwhile, which the next pass reads.
    if (message.uid && keywordsOf(message).length > 0) labelled.add(message.uid);
  }

  for (const message of await describeMessages(session, [...labelled])) {
    const shown = await shownFor(learner, message);
    const keywords = keywordsOf(message);
    if (!shown || keywords.toSorted().join() === shown.keywords.toSorted().join()) continue;
    await update(learner, shown, { ...meantBy(keywords, shown, byKeyword), keywords });
  }
  await stored.save(now);
}

/** A keyword that was added wins. So does one that is left after the current one was taken off. */
function meantBy(keywords: string[], shown: Shown, byKeyword: Map<string, Meaning>): Meaning {
  const chosen = FIELDS.map((field) => {
    const candidates = keywords.filter((keyword) => byKeyword.get(keyword)?.[field]);
    const added = candidates.find((keyword) => !shown.keywords.includes(keyword));
    const current = candidates.find((keyword) => byKeyword.get(keyword)?.[field] === shown[field]);
    return byKeyword.get(added ?? current ?? candidates[0] ?? '');
  });
  return Object.assign({}, ...chosen);
}

/** Arrivals in folders that are named after a label. In Gmail, adding a label is such an arrival. */
async function readMoves(learner: Learner): Promise<void> {
  const { db, session, meanings } = learner;
  for (const { name, path, specialUse } of session.folders) {
    const label = plainName(name);
    const meaning = meanings.get(label);
    if (!meaning || specialUse || path === session.mailbox.folder) continue;
    const folder = await session.openFolder(path);
    for await (const { uids } of unreadBatches(db, session, { purpose: 'moves', folder })) {
      for (const message of await describeMessages(session, uids)) {
        const shown = await shownFor(learner, message);
        if (!shown) continue;
        const pendingLabels = shown.pendingLabels.filter((pending) => pending !== label);
        await update(learner, shown, shown.pendingLabels.includes(label) ? { pendingLabels } : meaning);
      }
    }
  }
}

async function shownFor({ db, session }: Learner, message: FetchMessageObject): Promise<Shown | undefined> {
  const sameEnvelope = eq(mailboxLabels.fingerprint, fingerprint(session, message));
  const rows = await db.select().from(mailboxLabels).where(sameEnvelope);
  // Two tickets with one envelope cannot be told apart, and a wrong lesson is worse than none.
  return rows.length === 1 ? rows[0] : undefined;
}

async function update({ db, tickets }: Learner, shown: Shown, change: Partial<Shown> & Meaning): Promise<void> {
  const corrected = FIELDS.filter((field) => change[field] && change[field] !== shown[field]);
  for (const field of corrected) await tickets.feedback(shown.ticketId, { [field]: change[field] });
  await db.update(mailboxLabels).set(change).where(eq(mailboxLabels.ticketId, shown.ticketId));
}
