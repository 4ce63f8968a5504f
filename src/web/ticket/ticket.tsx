import { useState } from 'preact/hooks';
import type { ListedCategory } from '../../http/routes/categories.js';
import type { Result } from '../../result.js';
import { api } from '../api.js';
import { Await } from '../parts/states.js';
import { useLoaded } from '../use-loaded.js';
import { Deliveries, Untriaged } from './deliveries.js';
import { Labels } from './labels.js';
import { Reply } from './reply.js';
import { Sheet } from './sheet.js';
import { Thread } from './thread.js';

interface Props {
  id: string;
  /** As the list has it, which is shown without waiting. */
  listed?: Result;
  categories: ListedCategory[];
  onHandled(id: string): void;
}

export function Ticket({ id, listed, categories, onHandled }: Props) {
  const loaded = useLoaded(() => Promise.all([api.ticket(id), api.details(id)]), [id], { live: true });
  const [ticket = listed, details] = loaded.value ?? [];
  const [toInsert, setToInsert] = useState<string>();
  return (
    <Await loaded={{ ...loaded, value: ticket }}>
      {(ticket) => (
        <Sheet
          ticket={ticket}
          details={details ?? 'loading'}
          onInsert={setToInsert}
          labels={ticket.status === 'done' && <Labels ticket={ticket} categories={categories} />}
        >
          {(citing) => (
            <>
              <Thread ticket={ticket} replies={details?.replies ?? []} />
              <Deliveries id={id} deliveries={details?.deliveries ?? []} />
              {ticket.status !== 'done' && <Untriaged ticket={ticket} details={details} />}
              {ticket.status === 'done' && (
                <Reply
                  ticket={ticket}
                  details={details}
                  citing={citing}
                  insertion={toInsert ? { text: toInsert, onDone: () => setToInsert(undefined) } : undefined}
                  onHandled={() => onHandled(id)}
                />
              )}
            </>
          )}
        </Sheet>
      )}
    </Await>
  );
}
