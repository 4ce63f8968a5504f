import type { App } from '../app.js';
import { FirstreplyError } from '../errors.js';
import type { Result } from '../result.js';
import { getDetails } from '../tickets/results/details.js';
import { idsStartingWith } from '../tickets/results/read.js';
import { resultLine, showResult } from './show-result.js';
import { indent, paint, print, printJson } from './terminal.js';

const NEWEST = 20;
const PAGE = 200;

export async function findTicket({ database, tickets }: App, start: string): Promise<Result> {
  const [id, another] = await idsStartingWith(database.db, start);
  if (another) throw new FirstreplyError(`Several tickets' ids begin with "${start}"`, 'Give more of the id.');
  const result = id && (await tickets.get(id));
  if (!result) throw new FirstreplyError(`There is no ticket "${start}"`, '"firstreply tickets" lists them.');
  return result;
}

export async function showTicket(app: App, result: Result, { json }: { json?: boolean }): Promise<void> {
  showResult(result, { json });
  if (!json) for (const line of await deliveryLines(app, result)) print(indent(line, '  '));
}

export async function listTickets(app: App, flags: { all?: boolean; failed?: boolean; json?: boolean }): Promise<void> {
  const filter = { status: flags.failed ? ('failed' as const) : undefined, limit: flags.all ? PAGE : NEWEST };
  let cursor: string | undefined;
  do {
    const page = await app.tickets.list({ ...filter, cursor });
    if (page.tickets.length === 0 && !cursor) {
      app.log.info(
        flags.failed ? 'Nothing has failed.' : 'No tickets yet. Try "firstreply triage" or "firstreply poll".',
      );
    }
    for (const result of page.tickets) {
      if (flags.json) {
        printJson(result);
        continue;
      }
      print(resultLine(result));
      const causes = [
        ...(result.status === 'failed' ? [result.error] : []),
        ...(flags.failed ? await deliveryLines(app, result) : []),
      ];
      for (const cause of causes) print(paint('dim', indent(cause, '    ')));
    }
    cursor = page.next ?? undefined;
  } while (cursor && flags.all);
  if (cursor) app.log.info(`These are the newest ${NEWEST}; --all lists the rest.`);
}

/** Does the work here and now, together with any running service. */
export async function retryTickets({ tickets, log }: App, id: string | undefined, { json }: { json?: boolean }) {
  const queued = await tickets.retry(id);
  if (queued.tickets + queued.deliveries === 0) {
    log.info('There is nothing to try again. A message that could not be read whole must be handed in anew.');
    return;
  }
  log.info(`Queued again: ${queued.tickets} to triage, ${queued.deliveries} to deliver.`);
  let done = 0;
  const { undelivered } = await tickets.drain({
    onResult(result) {
      if (result.status === 'done') done++;
      showResult(result, { json });
    },
  });
  // A running service may have taken some, so the count alone does not tell.
  const unfinished = await Promise.all(
    (['queued', 'failed'] as const).map((status) => tickets.list({ status, limit: 1 })),
  );
  if (undelivered === 0 && (done >= queued.tickets || unfinished.every((page) => page.tickets.length === 0))) return;
  log.warn('Not everything went through. "firstreply tickets --failed" says why.');
  process.exitCode = 1;
}

async function deliveryLines({ database }: App, { id }: Result): Promise<string[]> {
  const { deliveries = [] } = (await getDetails(database.db, id)) ?? {};
  return deliveries.map(
    ({ target, status, detail }) => `Delivery to ${target}: ${status}${detail ? ` (${detail})` : ''}`,
  );
}
