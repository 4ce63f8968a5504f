import type { Result } from '../../result.js';
import { api, type TicketDetails } from '../api.js';
import { counted } from '../format.js';
import { attempt, tell } from '../parts/notice.js';

function Retry({ id }: { id: string }) {
  async function retry() {
    const { tickets, deliveries } = await api.retry(id);
    if (tickets + deliveries === 0) throw new Error('This message was not kept whole. Answer it where it came from.');
    tell('Queued again');
  }
  return (
    <button type="button" onClick={() => attempt(retry)}>
      Retry
    </button>
  );
}

export function Untriaged({ ticket, details }: { ticket: Result; details?: TicketDetails }) {
  if (ticket.status !== 'failed')
    return <p class="caution">Queued. Its result appears here once a worker has taken it.</p>;
  const dismiss = () => api.feedback(ticket.id, { handled: true }).then(() => tell('Marked as done'));
  return (
    <div class="problem banner">
      <span>
        <strong>It could not be triaged.</strong> {ticket.error}
      </span>
      <Retry id={ticket.id} />
      {!details?.handledAt && (
        <button type="button" onClick={() => attempt(dismiss)}>
          Mark as done
        </button>
      )}
    </div>
  );
}

export function Deliveries({ id, deliveries }: { id: string; deliveries: TicketDetails['deliveries'] }) {
  return deliveries.map(({ target, status, detail, attempts }) => {
    if (status === 'failed' || (status === 'queued' && detail)) {
      return (
        <div key={target} class="problem banner">
          <span>
            <strong>
              Not {status === 'queued' && 'yet '}delivered to {target}, after {counted(attempts, 'attempt')}.
            </strong>{' '}
            {detail}
          </span>
          <Retry id={id} />
        </div>
      );
    }
    const said = { queued: 'On its way to', done: 'Delivered to', skipped: 'Nothing was delivered to' }[status];
    return (
      <p key={target} class="hint">
        {said} {target}. {status === 'skipped' && detail}
      </p>
    );
  });
}
