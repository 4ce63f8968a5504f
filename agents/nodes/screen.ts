import { UNREAD } from '../../src/classify/understand/understanding.js';
import { REPLY_PREFIX } from '../../src/messages/phrases.js';
import { isThanksOnly } from '../../src/messages/thanks.js';
import type { Node } from '../state.js';

/** Sets aside what needs no answer, before any model runs. */
export const screen: Node = async ({ ticket: { message, thread = [] } }) => {
  if (message.kind !== 'request') return { ignored: message.kindReason ?? 'It is not a request.' };
  // Under a subject of its own, "Thanks!" may be all the body that a request has.
  const isReply =
    thread.length > 0 || message.references.length > 0 || !message.subject || REPLY_PREFIX.test(message.subject);
  const onlyThanks =
    isThanksOnly(message.text) && message.attachments.length === 0 && (isReply || isThanksOnly(message.subject));
  if (!onlyThanks) return {};
  return { ignored: 'It only says thank you.', understanding: { ...UNREAD, requestType: 'closing' } };
};
