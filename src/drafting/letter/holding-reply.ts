import type { Understanding } from '../../classify/understand/understanding.js';
import type { ReplySettings } from '../../config/reply.js';
import type { Message } from '../../messages/message.js';
import { addresseeOf, framed } from './frame.js';
import { phrasesFor } from './phrases.js';

interface Unanswered {
  message: Pick<Message, 'from' | 'replyTo'>;
  understanding: Understanding;
  language: string | null;
}

/** A whole letter that claims nothing, for a request with no draft. A message that closes its thread needs none. */
export function writeHoldingReply({ message, understanding, language }: Unanswered, reply: ReplySettings) {
  const { requestType, tone, tried } = understanding;
  if (requestType === 'closing') return null;
  const phrases = phrasesFor(language);
  const acknowledgement = [phrases.opening[tone], ...(tried.length > 0 ? [phrases.tried] : [])].join(' ');
  return framed([acknowledgement, phrases.holding[requestType]], { to: addresseeOf(message, tone), phrases, reply });
}
