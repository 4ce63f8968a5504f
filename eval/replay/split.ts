import { keyOf } from '../../src/classify/examples/store.js';
import type { HistoryTicket } from '../../src/classify/learn/history/history.js';
import { FirstreplyError } from '../../src/errors.js';
import { requestText } from '../../src/messages/request-text.js';

export interface Split {
  /** All that was known before the first of `later` arrived. */
  earlier: HistoryTicket[];
  /** Oldest first. */
  later: HistoryTicket[];
  notes: string[];
}

// Enough to tell a share to within a few points, and few enough to wait for and to read.
const REPLAYED = { share: 0.2, least: 10, most: 200 };

/** Parts a history at one moment, after which come `limit` tickets to replay. At least half of it stays before. */
export function splitHistory(path: string, rows: readonly HistoryTicket[], limit?: number): Split {
  const { tickets, isDated, notes } = inOrderOfTime(rows.filter(requestText));
  const answered = tickets.filter(({ reply }) => reply);
  if (answered.length === 0)
    notes.push('The history has no replies, so no draft could be compared with what was sent.');
  const eligible = answered.length > 1 ? answered : tickets;
  const usual = Math.min(REPLAYED.most, Math.max(REPLAYED.least, Math.round(REPLAYED.share * eligible.length)));
  const later = eligible.slice(eligible.length - Math.min(limit ?? usual, Math.floor(eligible.length / 2)));
  const [first] = later;
  if (!first) throw new FirstreplyError(`${path} has too few tickets to replay`, 'Export a few hundred or more.');

  // A ticket from the very same moment may have come later, as where an export gives the day alone.
  const isPast = (moment?: Date | null) => !isDated || !moment || moment < (first.receivedAt as Date);
  const earlier = tickets
    .slice(0, tickets.indexOf(first))
    .filter(({ receivedAt }) => isPast(receivedAt))
    .map((ticket) => (isPast(ticket.repliedAt) ? ticket : { ...ticket, reply: null }));
  return { earlier, later, notes };
}

function inOrderOfTime(rows: HistoryTicket[]): { tickets: HistoryTicket[]; isDated: boolean; notes: string[] } {
  const dated = rows.filter(({ receivedAt }) => receivedAt);
  const moments = new Set(dated.map(({ receivedAt }) => Number(receivedAt)));
  if (moments.size > 1 && dated.length >= rows.length / 2) {
    const undated = rows.length - dated.length;
    return {
      tickets: onceEach(dated.sort((a, b) => Number(a.receivedAt) - Number(b.receivedAt))),
      isDated: true,
      notes: undated > 0 ? [`Tickets left out, since they have no date and may be from the future: ${undated}.`] : [],
    };
  }
  const isNumbered = rows.every(({ ref }) => /^\d+$/.test(ref));
  const order = isNumbered ? 'the order of its ids' : 'the order of the file, oldest first,';
  return {
    tickets: onceEach(isNumbered ? rows.sort((a, b) => Number(a.ref) - Number(b.ref)) : rows),
    isDated: false,
    notes: [`The history lacks dates, so ${order} was taken for the order in time.`],
  };
}

/** A ticket that is in the export twice would be replayed with its own reply already learnt. */
function onceEach(tickets: HistoryTicket[]): HistoryTicket[] {
  const seen = new Set<string>();
  return tickets.filter((ticket) => {
    const names = [`id ${ticket.ref}`, ...(ticket.from ? [keyOf(ticket)] : [])];
    const isRepeat = names.some((name) => seen.has(name));
    for (const name of names) seen.add(name);
    return !isRepeat;
  });
}
