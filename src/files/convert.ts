import { Worker } from 'node:worker_threads';
import { errorCode, FirstreplyError } from '../errors.js';
import { packagePath } from '../package.js';
import type { Converted } from './markdown.js';
import type { Sheet } from './xlsx.js';

const MAX_MEGABYTES = 2048;
const MAX_SECONDS_A_PAGE = 180;
const WATCH_MS = 250;

export interface Conversions {
  pdf: Converted;
  docx: Converted;
  image: Converted;
  xlsx: Sheet[];
}

export interface ConversionJob {
  kind: keyof Conversions;
  name: string;
  bytes: Uint8Array;
  maxPages: number;
}

export type Report<Value = unknown> =
  { type: 'progress' } | { type: 'done'; value: Value } | { type: 'failed'; problem: string; remedy: string };

/**
 * Reads a binary document in a thread of its own. The parsers are slow to load and can be made to spin or swell,
 * so this way a bad file costs neither the event loop nor the process, and their memory goes with the thread.
 */
export async function convertDocument<Kind extends keyof Conversions>(
  kind: Kind,
  name: string,
  bytes: Uint8Array,
  { maxPages = Number.POSITIVE_INFINITY, onPage }: { maxPages?: number; onPage?: () => void } = {},
): Promise<Conversions[Kind]> {
  const thread = new Worker(packagePath('dist/src/files/convert-thread.js'), {
    workerData: { kind, name, bytes, maxPages } satisfies ConversionJob,
    resourceLimits: { maxOldGenerationSizeMb: MAX_MEGABYTES },
    execArgv: [],
    // The libraries print warnings, which must not end up in JSON output.
    stdout: true,
    stderr: true,
  });
  const tooHeavy = (what: string) =>
    new FirstreplyError(`${name} takes too much ${what} to read`, 'Split it, or save it again.');
  // The heap limit does not cover buffers, which is where a compressed stream swells.
  const memoryLimit = process.memoryUsage.rss() + MAX_MEGABYTES * 1024 * 1024;
  let lastProgress = Date.now();
  let watch: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      watch = setInterval(() => {
        if (process.memoryUsage.rss() > memoryLimit) reject(tooHeavy('memory'));
        if (Date.now() - lastProgress > MAX_SECONDS_A_PAGE * 1000) reject(tooHeavy('time'));
      }, WATCH_MS);
      thread.on('message', (report: Report<Conversions[Kind]>) => {
        lastProgress = Date.now();
        if (report.type === 'progress') onPage?.();
        if (report.type === 'done') resolve(report.value);
        if (report.type === 'failed') reject(new FirstreplyError(report.problem, report.remedy));
      });
      thread.on('error', (error) =>
        reject(errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? tooHeavy('memory') : error),
      );
      thread.on('exit', () => reject(new FirstreplyError(`${name} could not be read`, 'Open it and save it again.')));
    });
  } finally {
    clearInterval(watch);
    await thread.terminate();
  }
}
