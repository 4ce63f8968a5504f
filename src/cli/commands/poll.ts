import { Command } from 'commander';
import { FirstreplyError, UsageError } from '../../errors.js';
import { examples, withApp } from '../context.js';
import { showResult, Tally } from '../show-result.js';
import { paint, printable } from '../terminal.js';

interface Options {
  since?: string;
  dryRun?: boolean;
  json?: boolean;
}

export const command = new Command('poll')
  .description('read the mailboxes once: triage new mail, leave the drafts, and exit')
  .option('--since <age or date>', 'reach back this far, such as 30d, 2026-01-31 or all (first run: 7d)')
  .option('--dry-run', 'show the results, but store nothing and change nothing on the server')
  .option('--json', 'print a line of JSON for each ticket')
  .addHelpText(
    'after',
    examples(
      'FIRSTREPLY_IMAP_URL=imaps://support@example.com:password@imap.example.com/INBOX firstreply poll',
      'firstreply poll --dry-run --since 2d',
    ),
  )
  .action(async ({ since, dryRun, json }: Options) => {
    const { parseSince, SINCE_FORMS } = await import('../../config/mailboxes.js');
    if (since !== undefined && !parseSince(since)) throw new UsageError(`--since cannot be "${since}"`, SINCE_FORMS);

    await withApp(command, async (app) => {
      const tally = new Tally();
      let failures = 0;
      const signal = interruption();
      const { undelivered } = await app.mailboxes.poll(app.tickets, {
        since,
        dryRun,
        signal,
        onResult(result) {
          tally.add(result);
          showResult(result, { json });
        },
        onFailure({ message }) {
          failures++;
          console.error(`${paint('red', 'Error:', process.stderr)} ${printable(message)}`);
        },
      });
      if (signal.aborted) throw new FirstreplyError(`Stopped after ${tally}`, 'The next run goes on from there.');
      if (!dryRun) await (await import('../../tickets/erasure/retention.js')).applyRetention(app);
      if (tally.total > 0) app.log.info(`${tally}${dryRun ? ' (a dry run: nothing was changed)' : ''}`);
      else if (failures === 0) app.log.info('No new mail');
      if (undelivered > 0) app.log.warn(`Deliveries that did not go through: ${undelivered}. See "tickets --failed".`);
      if (failures + undelivered + tally.failed > 0) process.exitCode = 1;
    });
  });

/** Aborted by Ctrl-C or SIGTERM, so that the work in hand is finished or returned. A second one ends the process. */
function interruption(): AbortSignal {
  const stop = new AbortController();
  const onSignal = () => {
    process.off('SIGINT', onSignal).off('SIGTERM', onSignal);
    stop.abort();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return stop.signal;
}
