import { eq, isNull, sql } from 'drizzle-orm';
import type { PastTicket } from '../../classify/examples/store.js';
import { contentsOf, type LearnSummary } from '../../classify/learn/learn.js';
import type { Settings } from '../../config/schema.js';
import type { Queryable } from '../../db/database.js';
import { examples } from '../../db/schema/examples.js';
import { tickets } from '../../db/schema/tickets.js';
import { describeError, FirstreplyError } from '../../errors.js';
import type { Message } from '../../messages/message.js';
import { parseMessage } from '../../messages/parse.js';
import { replyText } from '../../messages/reply-text.js';
import { requestText } from '../../messages/request-text.js';
import { haveTombstones } from '../../tickets/intake/tombstones.js';
import { explainFailure } from '../connection/failures.js';
import type { Mailbox } from '../connection/mailbox.js';
import { Session } from '../connection/session.js';
import { storedPosition } from '../folders/cursor.js';
import { download } from '../folders/download.js';
import { plainName } from '../folders/labels.js';
import type { MailboxParts } from '../parts.js';
import { type Listed, listMessages } from './listing.js';
import { type Exchange, pairMessages } from './pairing.js';

export type HistoryParts = MailboxParts & { settings: Pick<Settings, 'categories'> };

type Filed = Exchange & { category: string | null };

// The most that an interruption loses.
const BATCH = 50;

/** Learns a mailbox's past requests with their replies. Its folders are opened read-only. */
export async function learnMailbox(parts: HistoryParts, mailbox: Mailbox): Promise<LearnSummary> {
  const session = await Session.open(mailbox, parts);
  try {
    return await learnThrough(parts, session);
  } catch (cause) {
    throw explainFailure(cause, mailbox);
  } finally {
    await session.close();
  }
}

async function learnThrough({ database: { db }, classifier, settings, log }: HistoryParts, session: Session) {
  const { mailbox } = session;
  if (!session.specialFolder('sent'))
    log.warn(`${mailbox.account} has no Sent folder. Name it with "sent" in the config.`);
  // A folder's name is as often a year or a colleague, so it counts only where the config has such a category.
  const named = new Map(settings.categories.map(({ name }) => [plainName(name), name]));
  const exchanges = pairMessages(mailbox, await listMessages(session, log)).map((exchange): Filed => {
    const [category = null] = exchange.request.labels.flatMap((label) => named.get(plainName(label)) ?? []);
    return { ...exchange, category };
  });

  // What is stored says where to go on from. Only mail that proved to be no request needs a note of its own.
  const note = storedPosition<string[]>(db, mailbox.name, 'history', '');
  const noRequests = new Set(await note.load());
  const candidates = exchanges.filter(({ request }) => !noRequests.has(placeOf(request)));
  const wanted = await notYetLearnt(db, mailbox, candidates);
  const tally = { empty: 0, forgotten: 0, problems: [] as string[] };
  const progress = log.progress(`Learning ${mailbox.name}`);

  async function* batches(): AsyncGenerator<PastTicket[]> {
    for (let at = 0; at < wanted.length; at += BATCH) {
      progress.update(at, wanted.length);
      const batch = wanted.slice(at, at + BATCH);
      const fetched = await fetchMessages(session, batch, tally.problems);
      const noted = noRequests.size;
      const requests = batch.flatMap(({ request, reply, category }) => {
        const message = fetched.get(request);
        if (message && message.kind !== 'request') noRequests.add(placeOf(request));
        if (message?.kind !== 'request') return [];
        const { subject, text, contentHash, from, date } = message;
        const ticket = {
          ref: request.id,
          subject,
          text,
          from: from?.address ?? null,
          receivedAt: date ?? request.date,
        };
        const taught = { category, priority: null, reply: (reply && fetched.get(reply)?.text) || null };
        return { externalId: message.id ?? '', contentHash, ticket: { ...ticket, ...taught } };
      });
      if (noRequests.size > noted) await note.save([...noRequests]);
      const buried = await haveTombstones(db, requests);
      const kept = requests.filter((_, place) => !buried[place]).map(({ ticket }) => ticket);
      tally.forgotten += requests.length - kept.length;
      tally.empty += kept.filter((ticket) => !requestText(ticket)).length;
      yield kept.filter(requestText);
    }
  }

  const counts = await classifier.learnBatches(batches()).finally(() => progress.finish());
  const refs = sql.param(exchanges.map(({ request }) => request.id));
  const { category, priority, reply, receivedAt, ref } = examples;
  const stored = await db
    .select({ category, priority, reply, receivedAt })
    .from(examples)
    .where(sql`${ref} = any(${refs})`);
  return {
    file: mailbox.name,
    columns: {},
    ...counts,
    ...tally,
    unchanged: counts.unchanged + candidates.length - wanted.length,
    forgotten: counts.forgotten + tally.forgotten,
    ...contentsOf(stored),
  };
}

const placeOf = ({ place }: Listed) => `${place.folder}/${place.uidValidity}/${place.uid}`;

/** Mail that became a ticket teaches through that ticket, which knows how much of the reply was our own draft. */
async function notYetLearnt(db: Queryable, { account }: Mailbox, exchanges: Filed[]): Promise<Filed[]> {
  const taken = await db.select({ id: tickets.externalId }).from(tickets).where(eq(tickets.account, account));
  const ticketIds = new Set(taken.map(({ id }) => id));
  const rows = await db
    .select({ ref: examples.ref, category: examples.category, hasReply: sql<boolean>`${examples.reply} is not null` })
    .from(examples)
    .where(isNull(examples.ticketId));
  const learnt = new Map(rows.map((row) => [row.ref, row]));
  return exchanges.filter(({ request, reply, category }) => {
    const stored = learnt.get(request.id);
    const hasNews = !stored || (reply && !stored.hasReply) || (category && category !== stored.category);
    return hasNews && !ticketIds.has(request.id);
  });
}

/** A folder at a time. A message that cannot be read is named in `problems`, and holds up no other. */
async function fetchMessages(session: Session, exchanges: Exchange[], problems: string[]) {
  const all = exchanges.flatMap(({ request, reply }) => (reply ? [request, reply] : [request]));
  const fetched = new Map<Listed, Message>();
  for (const folder of new Set(all.map(({ place }) => place.folder))) {
    const { uidValidity } = await session.openFolder(folder);
    for (const listed of all.filter(({ place }) => place.folder === folder)) {
      if (listed.place.uidValidity !== String(uidValidity)) {
        throw new FirstreplyError(`The server renumbered ${folder} meanwhile`, 'Run the command again to go on.');
      }
      const downloaded = await download(session, { ...listed.place, seq: 0 });
      if (!downloaded) continue;
      try {
        if (downloaded.unreadable) throw new Error(downloaded.unreadable);
        const raw = { format: 'mime', bytes: downloaded.bytes } as const;
        const message = await parseMessage(raw);
        fetched.set(listed, listed.role === 'reply' ? { ...message, text: await replyText(raw, message) } : message);
      } catch (error) {
        problems.push(`${folder}, UID ${listed.place.uid}: ${describeError(error)}`);
      }
    }
  }
  return fetched;
}
