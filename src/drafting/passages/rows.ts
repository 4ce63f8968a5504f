import { holdsCode } from '../../retrieval/query/codes.js';
import type { QuerySet } from '../../retrieval/query/queries.js';
import { topicStems } from '../../retrieval/query/request.js';
import { isRow, type Passage, preferring, shareIn } from './passages.js';

/** Of a table, only the rows that the request names by a code or by their first cell, if it names any. */
export function withoutOtherRows(passages: Passage[], { codes, queries }: QuerySet): Passage[] {
  const asked = new Set(topicStems(queries[0]?.text ?? ''));
  const rowOf = ({ blocks }: Passage) => blocks.at(-1)?.text ?? '';
  const hasCode = (row: Passage) => codes.some((code) => holdsCode(rowOf(row), code));
  const naming = (row: Passage) => shareIn(asked, /^(?:[^:\n]*: )?(.*)/.exec(rowOf(row))?.[1] ?? '');
  const rows = passages.filter(isRow);
  const best = Math.max(0.5, ...rows.map(naming));
  const own = rows.some(hasCode) ? rows.filter(hasCode) : preferring(rows, (row) => naming(row) >= best);
  return passages.filter((passage) => !isRow(passage) || own.includes(passage));
}
