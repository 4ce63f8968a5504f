import { type Command, InvalidArgumentError, Option } from 'commander';
import { type ReportFlags, withReportFlags } from '../report/flags.js';

export interface TrialFlags extends ReportFlags {
  kb?: string;
  history?: string;
  limit?: number;
  ablate?: boolean;
  cache: boolean;
  cacheDir?: string;
}

export interface AnswerFlags extends TrialFlags {
  dropArticles?: number;
  judge?: 'local' | 'chat';
}

export function share(text: string): number {
  const value = Number(text);
  if (!(value > 0 && value < 1)) throw new InvalidArgumentError('Give a share between 0 and 1, such as 0.5.');
  return value;
}

export function withCacheFlags(command: Command): Command {
  return command
    .option('--cache-dir <folder>', "where embeddings and model replies are kept (default: the user's cache folder)")
    .addOption(new Option('--no-cache', 'compute everything afresh, for true timings').conflicts('cacheDir'));
}

/** The flags of the evaluations that run the agent on articles. */
export function withTrialFlags(command: Command): Command {
  command
    .option('--kb <path>', "the articles, as for ingest (default: the folder's corpus.jsonl)")
    .option('--history <file>', 'learn these past tickets first, as learn does')
    .option('--ablate', 'run again with each stage switched off, and show what it adds');
  return withReportFlags(withCacheFlags(command));
}
