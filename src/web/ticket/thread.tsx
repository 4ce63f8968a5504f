import type { Result } from '../../result.js';
import { api, type TicketDetails } from '../api.js';
import { dateAndTime } from '../format.js';
import { linkWith } from '../place.js';
import { useLoaded } from '../use-loaded.js';

type Replies = TicketDetails['replies'];

const NEWEST = 20;

/** The thread's other tickets, oldest first, each with the team's replies. */
async function loadOthers({ id, thread }: Result): Promise<{ ticket: Result; replies: Replies }[]> {
  const { tickets } = await api.tickets({ thread, limit: NEWEST });
  const others = tickets.filter((other) => other.id !== id).reverse();
  return Promise.all(others.map(async (ticket) => ({ ticket, replies: (await api.details(ticket.id)).replies })));
}

export function Thread({ ticket, replies }: { ticket: Result; replies: Replies }) {
  const others = useLoaded(() => loadOthers(ticket), [ticket.id]).value ?? [];
  const entries = [...others, { ticket, replies }].flatMap(({ ticket: { id, from, receivedAt, text }, replies }) => {
    const isFolded = id !== ticket.id;
    return [
      { key: id, from, at: receivedAt, text, isFolded, link: isFolded ? linkWith({ ticket: id }) : undefined },
      ...replies.map(({ sentAt, text }, at) => ({ key: `${id} ${at}`, from: 'Your team', at: sentAt, text, isFolded })),
    ];
  });
  return entries.sort((a, b) => a.at.localeCompare(b.at)).map(({ key, ...entry }) => <Message key={key} {...entry} />);
}

interface Props {
  from: string | null;
  at: string;
  text: string;
  isFolded?: boolean;
  link?: string;
}

/** Mail is only ever shown as text. */
export function Message({ from, at, text, isFolded, link }: Props) {
  return (
    <details class="message" open={!isFolded}>
      <summary class="line">
        <strong class="clipped">{from ?? 'Unknown sender'}</strong>
        <span class="clipped gist soft">{text.slice(0, 160)}</span>
        <time class="hint end" dateTime={at}>
          {dateAndTime(at)}
        </time>
      </summary>
      <p class="as-typed" dir="auto">
        {text ? unwrapped(text) : <span class="hint">It has no text.</span>}
      </p>
      {link && <a href={link}>Open its ticket</a>}
    </details>
  );
}

/** Mail programs break lines near 72 characters, which is ragged in a narrower column. */
const unwrapped = (text: string) => text.replace(/^(.{55,80})\n(?=[\p{L}("“$€£]|\d+[^\d.)])/gmu, '$1 ');
