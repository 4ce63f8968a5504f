import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
import { describeError, FirstreplyError } from '../errors.js';
import { packagePath } from '../package.js';
import type { ConversionJob, Conversions, Report } from './convert.js';

const { kind, name, bytes: copied, maxPages }: ConversionJob = workerData;
const bytes = Buffer.from(copied.buffer, copied.byteOffset, copied.byteLength);
const report = (message: Report) => parentPort?.postMessage(message);
const onPage = () => report({ type: 'progress' });

const readers: { [Kind in keyof Conversions]: () => Promise<Conversions[Kind]> } = {
  async pdf() {
    // PDF.js uses built-ins that came with Node 24. Here they are added to this thread's globals alone.
    createRequire(import.meta.url)(packagePath('dist/bundled/polyfills.cjs'));
    return (await import('./pdf.js')).readPdf(name, bytes, maxPages, onPage);
  },
  docx: async () => (await import('./docx.js')).readDocx(name, bytes),
  xlsx: async () => (await import('./xlsx.js')).readXlsx(name, bytes),
  image: async () => (await import('./image.js')).readImage(bytes, maxPages, onPage),
};

try {
  report({ type: 'done', value: await readers[kind]() });
} catch (error) {
  report({ type: 'failed', ...explain(error) });
}

/** An error loses its class between threads, so its two halves are sent instead. */
function explain(error: unknown): { problem: string; remedy: string } {
  if (error instanceof FirstreplyError) {
    const end = error.message.lastIndexOf('. ');
    return { problem: error.message.slice(0, end), remedy: error.message.slice(end + 2) };
  }
  const detail = describeError(error).replace(/^Error: |(?:\.|\. .*| :.*)$/g, '');
  return {
    problem: `${name} is damaged, or is not what its name says (${detail})`,
    remedy: 'Open it and save it again.',
  };
}
