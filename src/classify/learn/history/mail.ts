import { basename } from 'node:path';
import { describeError } from '../../../errors.js';
import { readMessages } from '../../../messages/inputs.js';
import type { Message } from '../../../messages/message.js';
import { readMime } from '../../../messages/mime.js';
import { parseMessage } from '../../../messages/parse.js';
import { replyText } from '../../../messages/reply-text.js';
import type { History } from './history.js';
import { priorityOf } from './history.js';

// Where Google Takeout, Dovecot, Thunderbird, mutt and Outlook keep a message's labels.
const LABEL_HEADERS = ['x-gmail-labels', 'x-keywords', 'x-mozilla-keys', 'x-label', 'x-category', 'keywords'];
const SYSTEM_LABEL =
  /^(?:[$\\].*|inbox|sent|opened|unread|important|starred|archived|drafts?|spam|trash|chat|(?:non?t?)?junk|category[ _].*|imap_.*|firstreply.*)$/i;

type Mail = Pick<Message, 'id' | 'references' | 'subject' | 'text' | 'date' | 'kind'> & {
  ref: string;
  from: string | null;
  labels: string[];
  asReply: string;
};

/** A ticket for each conversation: its first message, with the first answer that somebody else wrote. */
export async function readMail(path: string): Promise<History> {
  const mails: Mail[] = [];
  const problems: string[] = [];
  for await (const input of readMessages(path)) {
    try {
      if ('error' in input) throw input.error;
      const message = await parseMessage(input.raw);
      const { id, references, subject, text, date, kind, from } = message;
      const asReply = references.length > 0 ? await replyText(input.raw, message) : text;
      const labels = input.raw.format === 'mime' ? await labelsOf(input.raw.bytes) : [];
      const ref = id ?? basename(input.ref);
      mails.push({ id, references, subject, text, asReply, date, kind, labels, ref, from: from?.address ?? null });
    } catch (error) {
      problems.push(`${input.ref}: ${describeError(error)}`);
    }
  }

  const tickets = conversationsOf(mails).flatMap(([first, ...later]) => {
    if (first?.kind !== 'request' || first.labels.some((label) => /^(?:sent|drafts?|spam)$/i.test(label))) return [];
    const own = first.labels.filter((label) => !SYSTEM_LABEL.test(label));
    const isPriority = (label: string) => /^(?:priority\W*)?(?:low|normal|high|urgent)$/i.test(label);
    const { ref, subject, text, from, date } = first;
    const answer = later.find((mail) => mail.from !== from && mail.text);
    const answered = { reply: answer?.asReply ?? null, repliedAt: answer?.date };
    const category = own.find((label) => !isPriority(label)) ?? null;
    return [
      {
        ref,
        subject,
        text,
        from,
        category,
        priority: priorityOf(own.find(isPriority) ?? ''),
        ...answered,
        receivedAt: date,
      },
    ];
  });
  return { tickets, columns: {}, problems, warnings: [] };
}

async function labelsOf(bytes: Buffer): Promise<string[]> {
  const end = bytes.toString('latin1', 0, 200_000).search(/\n\r?\n/);
  const { headers } = await readMime(end < 0 ? bytes : bytes.subarray(0, end + 1));
  return LABEL_HEADERS.flatMap((name) =>
    headers.text(name).split(/^x-(?:keywords|mozilla)/.test(name) ? /[\s,]+/ : ','),
  )
    .map((label) => label.trim().replace(/^"|"$/g, ''))
    .filter(Boolean);
}

/** What people wrote, grouped by the message that it goes back to, oldest first. */
function conversationsOf(mails: Mail[]): Mail[][] {
  const written = mails.filter(({ kind }) => kind === 'request' || kind === 'own');
  const byId = new Map(written.map((mail) => [mail.id, mail]));
  const conversations = new Map<Mail, Mail[]>();
  for (const mail of written) {
    const chain = new Set([mail]);
    let root = mail;
    // A set grows while it is walked, and ends a loop of references.
    for (root of chain) chain.add(root.references.flatMap((id) => byId.get(id) ?? [])[0] ?? root);
    conversations.set(root, [...(conversations.get(root) ?? []), mail]);
  }
  const time = ({ date }: Mail) => date?.getTime() ?? 0;
  return [...conversations].map(([root, all]) => [
    root,
    ...all.filter((mail) => mail !== root).sort((a, b) => time(a) - time(b)),
  ]);
}
