import { cut } from '../../files/text.js';
import type { Message, ThreadEntry } from '../../messages/message.js';
import { REPLY_PREFIX } from '../../messages/phrases.js';
import { type Request, readRequest, topicStems } from './request.js';

type Thread = readonly ThreadEntry[];

// A follow-up with no question and fewer topic words than this, such as "still broken", leans on its thread.
const SELF_SUFFICIENT_WORDS = 12;
const SIZES = { earlier: 1500, attachments: 1500 };

/** A follow-up's text after the customer's earlier messages, unless it stands alone. */
export function withThread(text: string, thread: Thread = []): string {
  const earlier = thread.filter(({ author }) => author === 'customer');
  if (earlier.length === 0) return text;
  const { questions, sentences } = readRequest({ subject: '', text });
  const standsAlone =
    topicStems(questions.join(' ')).length >= 2 || topicStems(sentences.join(' ')).length >= SELF_SUFFICIENT_WORDS;
  if (standsAlone) return text;
  const stories = [...new Set([earlier[0], earlier.at(-1)])].map((entry) =>
    readRequest({ subject: '', text: entry?.text ?? '' }).sentences.join(' '),
  );
  return `${cut(stories.join('\n\n'), SIZES.earlier)}\n\n${text}`;
}

/** The request that a message makes, with what its thread and its attachments add. */
export function readTicket({ subject, text, attachments }: Message, thread?: Thread): Request {
  const whole = withThread(text, thread);
  // People ask something new by replying to any old mail, whose subject then only misleads.
  const isStale = whole === text && REPLY_PREFIX.test(subject) && topicStems(text).length >= SELF_SUFFICIENT_WORDS;
  const request = readRequest({ subject: isStale ? '' : subject, text: whole });
  const attached = cut(attachments.flatMap((attachment) => attachment.text ?? []).join('\n\n'), SIZES.attachments);
  if (!attached) return request;
  const extra = readRequest({ subject: '', text: attached });
  return request.sentences.length === 0
    ? { ...extra, subject: request.subject }
    : { ...request, attached: extra.sentences.join(' ') };
}
