import { createHash } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { SourceSettings } from '../../config/sources.js';
import { UsageError } from '../../errors.js';
import { normalise } from './web/scope.js';

/** What to read, without how it is filed or how often. */
export type SourceLocation = Omit<SourceSettings, 'collection' | 'internal' | 'refreshMinutes'>;

/** A path or URL as someone typed it. */
export function sourceLocationOf(location: string): SourceLocation {
  if (!/^[a-z][a-z\d+.-]+:\/\//i.test(location)) return { path: location };
  if (/^https?:/i.test(location) && URL.canParse(location)) return { url: location };
  throw new UsageError(
    `Cannot ingest ${location.replace(/\/\/.*@/, '//')}`,
    'Give a path, or an http:// or https:// URL.',
  );
}

/** The name that a source is stored under. It holds no secret, and is the same however the source was spelt. */
export async function nameOf(
  { path, url, helpCenter, keyEnv, loader, args }: SourceLocation,
  base = '.',
): Promise<string> {
  if (path) return realpath(resolve(base, path)).catch(() => resolve(base, path));
  const address = url && normalise(url).href;
  // Two workspaces of one vendor share an address, and differ in their key.
  if (helpCenter) return [helpCenter, address, keyEnv].filter(Boolean).join(':');
  if (address) return address;
  return `${loader?.split('#')[1]}:${createHash('sha256')
    .update(JSON.stringify(args ?? []))
    .digest('hex')
    .slice(0, 8)}`;
}
