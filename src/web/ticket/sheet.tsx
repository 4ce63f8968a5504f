import type { ComponentChildren } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Result } from '../../result.js';
import type { TicketDetails } from '../api.js';
import { subjectOf } from '../format.js';
import { KeyButton } from '../parts/key-button.js';
import { Loading } from '../parts/states.js';
import type { Citing } from './draft.js';
import { Leads } from './leads.js';
import { Sources } from './sources.js';
import { Why } from './why.js';

interface Props {
  ticket: Result;
  /** Null for a message that was not stored. */
  details: TicketDetails | 'loading' | null;
  labels: ComponentChildren;
  onInsert?(text: string): void;
  children(citing: Citing): ComponentChildren;
}

/** A ticket laid out: its heading, then the message and the reply beside what the reply rests on, or else the why. */
export function Sheet({ ticket, details, labels, onInsert, children }: Props) {
  const [showsWhy, setShowsWhy] = useState(false);
  const [cited, setCited] = useState(1);
  const aside = useRef<HTMLElement>(null);
  const citing = { cited, point: setCited, reveal: () => aside.current?.scrollIntoView({ block: 'nearest' }) };
  const known = details === 'loading' ? null : details;

  return (
    <article class="sheet" aria-label="Ticket">
      <header>
        <div class="line">
          <h2 dir="auto">{subjectOf(ticket)}</h2>
          {ticket.status === 'done' && (
            <KeyButton shortcut="w" class="end" isPressed={showsWhy} onPress={() => setShowsWhy(!showsWhy)}>
              Why
            </KeyButton>
          )}
        </div>
        {labels}
      </header>
      {showsWhy && ticket.status === 'done' ? (
        <Why ticket={ticket} trace={known?.trace ?? []} />
      ) : (
        <div class="columns">
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and keyboards must reach it */}
          <section class="conversation" aria-label="Conversation" tabIndex={0}>
            {children(citing)}
          </section>
          {ticket.status === 'done' && ticket.action !== 'ignore' && (
            <aside ref={aside} aria-label="Sources">
              {!ticket.draft && <Leads ticket={ticket} onInsert={onInsert} />}
              {ticket.draft && details === 'loading' && <Loading />}
              {ticket.draft && details !== 'loading' && (
                <Sources citations={ticket.draft.citations} homes={known?.citedSources ?? []} citing={citing} />
              )}
            </aside>
          )}
        </div>
      )}
    </article>
  );
}
