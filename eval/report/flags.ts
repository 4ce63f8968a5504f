import { type Command, InvalidArgumentError } from 'commander';

export interface Bound {
  metric: string;
  value: number;
}

export interface ReportFlags {
  json?: boolean;
  html?: string;
  baseline?: string;
  min?: Bound[];
  max?: Bound[];
}

function addBound(text: string, earlier: Bound[] = []): Bound[] {
  const [, metric, value] = /^\s*(.+?)\s*=\s*(-?\d*\.?\d+)\s*$/.exec(text) ?? [];
  if (!metric || !value) throw new InvalidArgumentError('Write it as metric=number, such as ndcg@10=0.8.');
  return [...earlier, { metric, value: Number(value) }];
}

/** The flags that every evaluation shares. Its action passes their values to `finish`. */
export function withReportFlags(command: Command): Command {
  return command
    .option('--json', 'print the metrics and every case as JSON')
    .option('--html <file>', 'also write the report as one page, with the worst cases first')
    .option('--baseline <file>', 'compare with the --json output of an earlier run')
    .option('--min <metric=value>', 'fail if the metric is lower (repeatable)', addBound)
    .option('--max <metric=value>', 'fail if the metric is higher (repeatable)', addBound)
    .hook('preAction', async () => {
      // A mistyped path should be reported before a long run, not after it.
      const { baseline } = command.opts<ReportFlags>();
      if (baseline) await (await import('./compare.js')).readBaseline(baseline);
    });
}
