import type { Priority } from '../../../config/classification.js';
import type { PastTicket } from '../../examples/store.js';
import { fold } from '../../words.js';
import type { Columns } from './columns.js';

export interface HistoryTicket extends PastTicket {
  /** Known for mail only. */
  repliedAt?: Date | null;
}

export interface History {
  tickets: HistoryTicket[];
  /** The column that each field was taken from. */
  columns: Columns;
  /** A line for each row or message that could not be read. */
  problems: string[];
  warnings: string[];
}

// Bare numbers are left out: 1 is the lowest in Freshdesk and the highest in ServiceNow.
const PRIORITY_WORDS: [Priority, RegExp][] = [
  ['urgent', /\b(?:urgente?|critical|highest|blocker|emergency|very high|p[01]|sev ?[01]|dringend|kritisch)\b/],
  ['high', /\b(?:high|major|important|p2|sev ?2|hoch|haute|elevee|alta)\b/],
  ['normal', /\b(?:normal|normale|medium|moderate|standard|p3|sev ?3|mittel|moyenne|media)\b/],
  ['low', /\b(?:low|lowest|minor|trivial|planning|p[45]|sev ?[45]|niedrig|basse|baja)\b/],
];

// How exports write an empty cell.
const NOTHING = /^(?:-+|n\/a|null|none|nan|undefined|\(none\)|uncategori[sz]ed|)$/i;

export const orNull = (cell: string | undefined) =>
  cell === undefined || NOTHING.test(cell.trim()) ? null : cell.trim();

export function priorityOf(cell: string): Priority | null {
  const folded = fold(cell).replaceAll('_', ' ');
  return PRIORITY_WORDS.find(([, words]) => words.test(folded))?.[0] ?? null;
}

/** An object as a table's row: `{requester: {email}}` gives "requester.email", and a list gives its first entry. */
export function cellsOf(value: unknown, name = ''): [string, string][] {
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return cellsOf(value[0], name);
  if (typeof value !== 'object') return [[name, String(value).trim()]];
  return Object.entries(value).flatMap(([key, inner]) => cellsOf(inner, name ? `${name}.${key}` : key));
}
