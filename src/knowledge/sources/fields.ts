import { posix, relative, sep } from 'node:path';
import { describeError } from '../../errors.js';
import type { Skipped } from '../article.js';

export function leftOut(key: string, reason: string): Skipped {
  return { key, reason, failed: false };
}

export function failed(key: string, cause: unknown): Skipped {
  return { key, reason: describeError(cause), failed: true };
}

/** A file's path below its folder. macOS stores an accented name in another form than the one that people type. */
export const keyIn = (folder: string, path: string) => relative(folder, path).split(sep).join('/').normalize();

/** "guides/reset-password.md" is "Reset password", and "billing/index.html" is "Billing". */
export function titleFromName(name: string): string {
  const { dir, name: stem } = posix.parse(name);
  const words = (dir && /^(?:_?index|readme)$/i.test(stem) ? posix.basename(dir) : stem).replace(/[-_]+/g, ' ').trim();
  return words.charAt(0).toUpperCase() + words.slice(1) || name;
}

/** A link that a customer can open, or null. */
export function webUrl(value: unknown): string | null {
  const text = typeof value === 'string' ? value.trim() : '';
  return /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) ? text : null;
}

/** Only forms that cannot be misread: ISO 8601, or a month in letters. 01/02/2026 gives null. */
export function toDate(value: unknown): Date | null {
  const isPlain =
    value instanceof Date || (typeof value === 'string' && /^\d{4}-\d\d-\d\d|[a-z]{3}.* \d{4}/i.test(value));
  const date = isPlain ? new Date(value) : null;
  return date && date.getFullYear() > 1970 && date.getFullYear() < 10_000 ? date : null;
}

/** An object's fields by lower-case name, as people write `Title` or `URL` too. */
export function fieldsOf(value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return {};
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name.trim().toLowerCase(), field]));
}

export function toText(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
}
