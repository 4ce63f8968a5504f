import { createReadStream } from 'node:fs';
import { describeError, errorCode, FirstreplyError } from '../errors.js';
import { decodeAs, detectEncoding, wideEncoding } from './encoding.js';

const MEGABYTE = 1024 * 1024;
const MAX_DOCUMENT_BYTES = 100 * MEGABYTE;
const BINARY_SIGNATURE = /^(?:%PDF-|GIF8[79]a|\x89PNG|\xff\xd8\xff|\xd0\xcf.\xe0)/;

/** Text from bytes in any common encoding, as `cleanText` leaves it. `declared` is a charset named by a header. */
export function decodeText(bytes: Uint8Array, options: { declared?: string } = {}): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return cleanText(decodeAs(buffer, detectEncoding(buffer, options.declared)));
}

/** Makes line ends LF, and drops a byte-order mark and what Postgres refuses: NUL and half a surrogate pair. */
export function cleanText(text: string): string {
  return text
    .replaceAll('\0', '')
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/\p{Surrogate}/gu, '\uFFFD');
}

/** Data as it was copied from a chat or a wiki, without the Markdown fence around it. Lines keep their numbers. */
export function withoutFence(text: string): string {
  const opening = /^\s*```\w* *(?=\n)/.exec(text)?.[0];
  if (!opening) return text;
  const rest = text.slice(opening.length).trimEnd();
  return rest.endsWith('\n```') ? opening.replace(/[^\n]/g, '') + rest.slice(0, -3) : text;
}

/** The start of a text, never ending in half a surrogate pair, which Postgres and some JSON parsers refuse. */
export const cut = (text: string, length: number): string => text.slice(0, length).replace(/[\ud800-\udbff]$/, '');

/** Whether these first bytes of a file belong to an image, an archive or the like. */
export function isBinary(bytes: Buffer): boolean {
  const head = bytes.subarray(0, 4096);
  if (BINARY_SIGNATURE.test(head.toString('latin1', 0, 8))) return true;
  if (wideEncoding(head)) return false;
  const controls = head.filter((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x1a)).length;
  return controls > Math.max(2, head.length / 50);
}

export async function readText(path: string, options: { maxBytes?: number } = {}): Promise<string> {
  const bytes = await readBytes(path, options);
  if (isBinary(bytes)) throw notText(path);
  return decodeText(bytes);
}

export async function readBytes(path: string, { maxBytes = MAX_DOCUMENT_BYTES } = {}): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of readChunks(path)) {
    size += chunk.length;
    if (size > maxBytes) {
      const limit = maxBytes < MEGABYTE ? `${maxBytes} bytes` : `${Math.round(maxBytes / MEGABYTE)} MB`;
      throw new FirstreplyError(`${path} is larger than ${limit}`, 'Split it into smaller files.');
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function* readChunks(path: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(path, { highWaterMark: 256 * 1024 });
  } catch (error) {
    throw unreadable(path, error);
  }
}

export function notText(path: string): FirstreplyError {
  return new FirstreplyError(`${path} is not a text file`, 'Save or export it as text, and try again.');
}

/** A file system error in the user's terms. */
export function unreadable(path: string, cause: unknown): FirstreplyError {
  switch (errorCode(cause)) {
    case 'ENOENT':
    case 'ENOTDIR':
      return new FirstreplyError(`${path} does not exist`, 'Check the path.', { cause });
    case 'EISDIR':
      return new FirstreplyError(`${path} is a folder`, 'Name a file in it.', { cause });
    case 'EACCES':
    case 'EPERM':
      return new FirstreplyError(`${path} may not be read`, 'Check its permissions.', { cause });
    default:
      return new FirstreplyError(`Cannot read ${path}: ${describeError(cause)}`, 'Check the file.', { cause });
  }
}
