import { Command } from 'commander';
import { positiveInteger } from '../../src/arguments.js';
import { renderTerminal } from '../report/terminal.js';
import { measureQueue } from './scale/queue.js';
import { measureSearch } from './scale/search.js';
import { describeMachine, log, runProgram } from './setup.js';

const SERVER_HELP = 'a Postgres server with pgvector, on which scratch databases are made and dropped';

/** Prints the table anew after each row, since the last may be an hour away. */
async function tabulate(
  title: string,
  sizes: string[],
  measure: (size: number) => Promise<Record<string, string | number>>,
) {
  const machine = describeMachine();
  const rows = [];
  for (const size of sizes.map((text) => positiveInteger(text))) {
    log.info(`Measuring: ${size}`);
    const row = await measure(size);
    rows.push(Object.values(row));
    console.log(renderTerminal([{ title, columns: Object.keys(row), rows }], [machine]));
  }
}

const program = new Command('npm run bench:scale --').description('docs/performance.md has the method.');

program
  .command('search')
  .description('search latency, HNSW recall and size on disk, on synthetic articles')
  .argument('<chunks...>', 'the sizes to try, such as 10000 100000')
  .option('--postgres <url>', `${SERVER_HELP} (default: the embedded database)`)
  .option('--questions <number>', 'how many to ask', positiveInteger, 200)
  .action((sizes: string[], { postgres, questions }: { postgres?: string; questions: number }) =>
    tabulate(`Search, ${postgres ? 'Postgres' : 'embedded database'}`, sizes, (size) =>
      measureSearch(postgres, size, questions),
    ),
  );

program
  .command('queue')
  .description('how fast workers, with a core each, empty one queue')
  .argument('<workers...>', 'the numbers to try, such as 1 2')
  .requiredOption('--postgres <url>', SERVER_HELP)
  .option('--tickets <number>', 'how many to queue', positiveInteger, 300)
  .action((counts: string[], { postgres, tickets }: { postgres: string; tickets: number }) =>
    tabulate('Workers on one queue', counts, (count) => measureQueue(postgres, count, tickets)),
  );

await runProgram(program);
