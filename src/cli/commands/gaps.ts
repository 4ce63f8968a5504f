import { Command } from 'commander';
import { positiveInteger } from '../../arguments.js';
import { excerptOf } from '../../messages/request-text.js';
import type { Gaps } from '../../tickets/reports/gaps.js';
import { examples, withApp } from '../context.js';
import { indent, paint, print, printable, printJson } from '../terminal.js';

export const command = new Command('gaps')
  .description('group the requests that no article answered: the articles to write next')
  .option('--limit <count>', 'how many groups to show', positiveInteger, 20)
  .option('--json', 'print JSON')
  .addHelpText('after', examples('firstreply gaps --limit 5'))
  .action(async ({ limit, json }: { limit: number; json?: boolean }, self: Command) => {
    const { findGaps } = await import('../../tickets/reports/gaps.js');
    const found = await withApp(self, (app) => findGaps(app, { limit }));
    (json ? printJson : show)(found);
  });

function show({ unanswered, gaps }: Gaps): void {
  print(
    unanswered === 0 ? 'No request has gone unanswered so far.' : `Requests that no article answered: ${unanswered}`,
  );
  for (const { title, words, size, examples, replies } of gaps) {
    print(`\n${paint('bold', `${String(size).padStart(4)}  ${printable(title)}`)}`);
    if (words.length > 0) print(paint('dim', indent(words.join(', '), '      ')));
    for (const { text } of examples) print(indent(`Asked: ${excerptOf(text, 180)}`, '      '));
    for (const { text } of replies) print(paint('green', indent(`Replied: ${excerptOf(text, 280)}`, '      ')));
  }
}
