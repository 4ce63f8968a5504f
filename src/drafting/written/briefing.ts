import type { Understanding } from '../../classify/understand/understanding.js';
import { cut } from '../../files/text.js';
import type { Attachment, Message, ThreadEntry } from '../../messages/message.js';
import { maskSecrets } from '../../models/secrets.js';
import { addresseeOf } from '../letter/frame.js';

/** All that an agent would have before them, but for the articles. */
export interface Case {
  message: Message;
  thread: readonly ThreadEntry[];
  understanding: Understanding;
  language: string | null;
  /** A few of the team's, for their voice. */
  savedReplies: readonly string[];
}

export interface Briefing {
  savedReplies?: string[];
  date: string;
  customer?: string;
  mood?: Understanding['tone'];
  thread?: ThreadEntry[];
  /** Stands in for a thread that is not stored. */
  quotedHistory?: string;
  request: string;
  attachments?: Attachment[];
}

// Each one's greatest share of a call. Most tickets need far less, and the rest goes to the articles.
const SHARES = { request: 0.2, thread: 0.12, attachments: 0.06, savedReplies: 0.04 };
const SHORTEST_MESSAGE = 400;

/** The case as the chat model is shown it, in a call of `room` characters. What is empty is left out. */
export function briefingOf({ message, thread, understanding, savedReplies }: Case, room: number): Briefing {
  const { subject, text, attachments, date, quoted } = message;
  const { firstName, tone } = addresseeOf(message, understanding.tone);
  const files = attachments.slice(0, 5).map(({ name, text }, _, { length }) => ({
    name: cut(name, 80),
    text: text && abridged(text, (room * SHARES.attachments) / length),
  }));
  const voices = savedReplies.map((reply) => cut(reply, (room * SHARES.savedReplies) / savedReplies.length));
  return {
    savedReplies: unlessEmpty(voices),
    date: dayOf(date ?? new Date()),
    customer: firstName ?? undefined,
    mood: tone === 'neutral' ? undefined : tone,
    thread: unlessEmpty(abridgedThread(thread, room * SHARES.thread)),
    quotedHistory: quoted && thread.length === 0 ? abridged(quoted, room * SHARES.thread) : undefined,
    request: [cut(subject, 300), abridged(text, room * SHARES.request)].filter(Boolean).join('\n\n'),
    attachments: unlessEmpty(files),
  };
}

/** What the customer sent, oldest first. */
export const customerWords = ({ thread = [], quotedHistory, request, attachments = [] }: Briefing) => [
  ...thread.filter(({ author }) => author === 'customer').map(({ text }) => text),
  ...(quotedHistory ? [quotedHistory] : []),
  request,
  ...attachments.flatMap(({ text }) => text ?? []),
];

const unlessEmpty = <Item>(items: Item[]) => (items.length > 0 ? items : undefined);

const dayOf = (date: Date) => date.toLocaleDateString('en-GB', { dateStyle: 'full', timeZone: 'UTC' });

/** What a message is about is said at its start, and what it asks often at its end. Between them lie pasted logs. */
export function abridged(text: string, size: number): string {
  if (text.length <= size) return text;
  // Masked before the cut, which could leave half a secret that no longer looks like one.
  const head = cut(maskSecrets(text.slice(0, size + 1000)), size * 0.6);
  const tail = maskSecrets(text.slice(-size - 1000)).slice(-size * 0.4);
  return `${head}\n[…]\n${tail.replace(/^\p{Surrogate}/u, '')}`;
}

/** The first message, which says what it is all about, and as many of the latest as fit. */
function abridgedThread(thread: readonly ThreadEntry[], size: number): ThreadEntry[] {
  const count = Math.max(2, Math.floor(size / SHORTEST_MESSAGE));
  const kept = thread.filter((_, at) => at === 0 || at > thread.length - count);
  const isShort = kept.reduce((sum, { text }) => sum + text.length, 0) <= size;
  return kept.map(({ author, text }) => ({ author, text: isShort ? text : abridged(text, size / kept.length) }));
}
