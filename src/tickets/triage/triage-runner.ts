import { SpanStatusCode, trace } from '@opentelemetry/api';
import { and, eq } from 'drizzle-orm';
import type { Queryable } from '../../db/database.js';
import { tickets, ticketVectors } from '../../db/schema/tickets.js';
import { indexVectors } from '../../db/vectors.js';
import { attempt, describeError } from '../../errors.js';
import type { Log } from '../../log.js';
import type { Message } from '../../messages/message.js';
import type { Result } from '../../result.js';
import type { Inbound } from '../intake/inbound.js';
import { readInbound, storedMessage, type TicketRow } from '../intake/read-inbound.js';
import { findRepeat, insertOnce } from '../intake/store-once.js';
import { type JobHandler, MAX_INTERRUPTIONS } from '../queue/job-runner.js';
import { toResult } from '../results/read.js';
import { threadBefore } from '../threads.js';
import { type LockedTicket, lockTicket, storeOutcome, type TriageAttempt } from './store-outcome.js';
import type { Triager } from './triager.js';

// The agent survives a model's failure by itself, so what it throws is a lost connection or a fault in the code.
const RETRY_SECONDS = [2, 15, 120];

export interface TriageRunnerParts {
  db: Queryable;
  log: Log;
  triager: Triager;
  /** Runs a transaction that may store a result, and queues the deliveries of that result within it. */
  conclude(store: (tx: Queryable) => Promise<{ account: string; result: Result } | null>): Promise<Result | null>;
}

/** The ways in which a message goes through the agent: from the queue, at once, or without a trace. */
export function createTriageRunner({ db, log, triager, conclude }: TriageRunnerParts) {
  const indexedModels = new Set<string>();

  type TicketRef = Pick<TicketRow, 'id' | 'thread' | 'receivedAt' | 'collections'>;
  const ask = (ticket: TicketRef, message: Message): Promise<TriageAttempt> =>
    trace.getTracer('firstreply').startActiveSpan('triage', async (span) => {
      span.setAttribute('firstreply.ticket', ticket.id);
      try {
        const thread = await threadBefore(db, ticket);
        return await triager({ message, ticketId: ticket.id, thread, collections: ticket.collections ?? undefined });
      } catch (error) {
        span.setStatus({ code: SpanStatusCode.ERROR });
        return { error: describeError(error) };
      } finally {
        span.end();
      }
    });

  async function store(outcome: TriageAttempt, lock: (tx: Queryable) => Promise<LockedTicket | undefined>) {
    const result = await conclude(async (tx) => {
      const ticket = await lock(tx);
      return ticket ? { account: ticket.account, result: await storeOutcome(tx, ticket, outcome) } : null;
    });
    const model = 'embedding' in outcome && outcome.embedding?.model;
    if (result && model && !indexedModels.has(model)) {
      indexedModels.add(model);
      // Searches are right without the index, only slower.
      await indexVectors(db, ticketVectors, model).catch(() => indexedModels.delete(model));
    }
    return result;
  }

  async function readAndAsk(inbound: Inbound) {
    const { row, message } = await readInbound(db, inbound);
    const ticket = { ...row, ...(await findRepeat(db, row)) };
    return { row, ticket, outcome: message ? await ask(ticket, message) : { error: row.error ?? '' } };
  }

  const handle: JobHandler = async (job, stopping) => {
    const id = job.data.subject;
    const [ticket] = await db
      .select()
      .from(tickets)
      .where(and(eq(tickets.id, id), eq(tickets.status, 'queued')));
    if (!ticket) return { status: 'finished' };

    let outcome: TriageAttempt = { error: 'The process died each time that it took this message. Answer it by hand.' };
    if (job.retryCount < MAX_INTERRUPTIONS) {
      const message = await attempt(storedMessage(ticket));
      outcome = message.ok ? await ask(ticket, message.value) : { error: message.error };
      if (stopping.aborted) return { status: 'released' };
      const seconds = RETRY_SECONDS[job.data.postponements ?? 0];
      if ('error' in outcome && message.ok && seconds) {
        log.warn(`Could not triage a ticket, and will try again: ${outcome.error}`, { ticket: id });
        return { status: 'postponed', seconds };
      }
    }
    await store(outcome, async (tx) => {
      // Another worker may have taken the job over and finished first.
      const locked = await lockTicket(tx, id);
      return locked?.status === 'queued' ? locked : undefined;
    });
    return { status: 'finished' };
  };

  return {
    handle,
    async preview(inbound: Inbound): Promise<Result> {
      const { ticket, outcome } = await readAndAsk(inbound);
      return toResult(ticket, outcome);
    },
    /** The ticket is stored together with its result, so a crash leaves nothing half done. */
    async triageNow(inbound: Inbound): Promise<Result> {
      const { row, ticket, outcome } = await readAndAsk(inbound);
      const stored = await store(outcome, async (tx) => {
        const [id = row.id] = await insertOnce(tx, [row]);
        return lockTicket(tx, id);
      });
      const result = stored ?? toResult(ticket, outcome);
      // A repeat may have come from another file, and the caller matches answers to inputs by this.
      return inbound.ref === undefined ? result : { ...result, source: { channel: row.channel, ref: row.ref } };
    },
  };
}
