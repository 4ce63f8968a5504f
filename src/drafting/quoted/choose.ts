import type { Reranker } from '../../models/types.js';
import { holdsCode } from '../../retrieval/query/codes.js';
import type { QuerySet } from '../../retrieval/query/queries.js';
import { topicStems } from '../../retrieval/query/request.js';
import { isRow, type Passage, shareIn } from '../passages/passages.js';
import { markedAnswer, ratePassages } from './rate.js';

const REFERS_BACK =
  /^(?:then|next|after (?:that|this)|otherwise|alternatively|instead|however|th(?:is|at|ese|ose)|it|they|if (?:not|so|th(?:is|at)))\b|\b(?:these steps|above)\b/i;
const REFERS_ON = /\b(?:steps|instructions|methods|options) below\b|\bfollow(?:ing| these) steps\W*$/i;
// A passage with this share of its words in the request only tells the customer what they told us.
const ECHO_SHARE = 0.9;

/** The passages of one article that answer a need, best first, of about `budget` characters in all. */
export async function choosePassages(
  all: Passage[],
  querySet: QuerySet,
  budget: number,
  reranker: Reranker | null,
): Promise<Passage[]> {
  const asked = new Set(topicStems(querySet.queries[0]?.text ?? ''));
  const telling = preferring(all, ({ section }) => section.role !== 'problem' && section.role !== 'aside');
  const news = preferring(
    telling,
    ({ text, section }) => section.role === 'answer' || text.length < 80 || shareIn(asked, text) < ECHO_SHARE,
  );
  const passages = withoutOtherRows(news, querySet.codes, asked);
  const marked = markedAnswer(passages);

  const chosen = new Set<Passage>();
  let room = budget;
  for (const passage of marked ?? (await ratePassages(passages, querySet, reranker))) {
    const at = passages.indexOf(passage);
    const [previous, next] = [passages[at - 1], passages[at + 1]];
    const inSection = previous?.section === passage.section;
    // A marked answer is read from its start, so it ends where a passage no longer fits.
    if (marked && inSection && !chosen.has(previous)) continue;
    const needed = [
      ...new Set([
        passage,
        ...between(passages, passage, chosen),
        ...(inSection && (passage.blocks[0]?.continues || REFERS_BACK.test(passage.text)) ? [previous] : []),
        ...(next && REFERS_ON.test(passage.blocks.at(-1)?.text ?? '') ? [next] : []),
      ]),
    ].filter((it) => !chosen.has(it));
    const size = needed.reduce((sum, { text }) => sum + text.length + 2, 0);
    // A list of steps is not cut, so one may overshoot while little else has been said.
    const fits = size <= room || chosen.size === 0 || (room > 0.6 * budget && size < 1.3 * budget);
    if (!fits) continue;
    for (const it of needed) chosen.add(it);
    room -= size;
  }
  return [...chosen];
}

/** What lies between a passage and the chosen part of its section: a hole there could hide a step or a condition. */
function between(passages: Passage[], passage: Passage, chosen: Set<Passage>): Passage[] {
  const section = passages.filter((it) => it.section === passage.section);
  const isTaken = (it: Passage) => it === passage || chosen.has(it);
  return section.slice(section.findIndex(isTaken), section.findLastIndex(isTaken)).filter((it) => !isRow(it));
}

function preferring(passages: Passage[], isWanted: (passage: Passage) => boolean): Passage[] {
  return passages.some(isWanted) ? passages.filter(isWanted) : passages;
}

/** Of a table, only the rows that the request names by a code or by their first cell, if it names any. */
function withoutOtherRows(passages: Passage[], codes: string[], asked: Set<string>): Passage[] {
  const rowOf = ({ blocks }: Passage) => blocks.at(-1)?.text ?? '';
  const hasCode = (row: Passage) => codes.some((code) => holdsCode(rowOf(row), code));
  const naming = (row: Passage) => shareIn(asked, /^(?:[^:\n]*: )?(.*)/.exec(rowOf(row))?.[1] ?? '');
  const rows = passages.filter(isRow);
  const best = Math.max(0.5, ...rows.map(naming));
  const own = rows.some(hasCode) ? rows.filter(hasCode) : preferring(rows, (row) => naming(row) >= best);
  return passages.filter((passage) => !isRow(passage) || own.includes(passage));
}
