import type { Mailbox } from '../connection/mailbox.js';
import { isInside } from '../team/sent-replies.js';
import type { Listed } from './listing.js';

export interface Exchange {
  request: Listed;
  reply?: Listed;
}

/** Each customer's first message in a conversation, with the team's first reply to them. The newest come first. */
export function pairMessages(mailbox: Mailbox, messages: readonly Listed[]): Exchange[] {
  const byId = new Map(messages.map((message) => [message.id, message]));
  /** The incoming messages that it follows, nearest first. */
  function incomingBefore(message: Listed): Listed[] {
    const chain = new Set([message]);
    // A set grows while it is walked, and ends a loop of references.
    for (const link of chain) chain.add(link.references.flatMap((id) => byId.get(id) ?? []).at(-1) ?? link);
    return [...chain].filter((earlier) => earlier !== message && earlier.role === 'incoming');
  }
  const openingOf = (message: Listed) =>
    incomingBefore(message).findLast(({ sender }) => sender === message.sender) ?? message;

  const oldestFirst = messages.toSorted((a, b) => Number(a.date) - Number(b.date));
  const exchanges = new Map<Listed, Exchange>();
  for (const request of oldestFirst) {
    if (request.role === 'incoming' && openingOf(request) === request) exchanges.set(request, { request });
  }
  for (const reply of oldestFirst.filter(({ role }) => role === 'reply')) {
    const earlier = incomingBefore(reply);
    const isToOutside = reply.recipients.some((address) => !isInside(mailbox, address));
    // A web form's sender is not the customer. A word to colleagues alone answers nobody else.
    const answered = earlier.find(({ sender }) => reply.recipients.includes(sender)) ?? (isToOutside && earlier[0]);
    const exchange = answered && exchanges.get(openingOf(answered));
    if (exchange) exchange.reply ??= reply;
  }
  return [...exchanges.values()].reverse();
}
