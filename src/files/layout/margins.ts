import { tally } from '../../tally.js';
import type { Line } from './lines.js';

const MARGIN = 0.14;
const OUTER_MARGIN = 0.06;
const PAGE_NUMBER =
  /^[-–— ]*(?:\d{1,4}|[ivx]{1,5})(?: ?(?:of|\/) ?\d+)?[-–— ]*$|[|·–-] page \d+$|^page \d+$|\bpage \d+ of \d+$/i;

/** Each page's lines without page numbers and running headers and footers. */
export function withoutRunningLines(pages: { height: number; lines: Line[] }[], bodySize: number): Line[][] {
  const candidates = pages.flatMap(({ height, lines }) => [
    ...new Set([...setApart(lines, ({ y }) => y / height), ...setApart(lines.toReversed(), ({ y }) => 1 - y / height)]),
  ]);
  const isLarge = ({ size }: Line) => size > 1.1 * bodySize;
  // A heading such as "Step 2" opens each page in the same place too, so large text must repeat exactly.
  const wording = (line: Line) => (isLarge(line) ? line.text : line.text.replace(/\d+/g, '#'));
  const place = ({ y }: Line) => String(Math.round(y));

  const byWording = tally(candidates.map(wording));
  const repeats = (line: Line) => (byWording.get(wording(line)) ?? 0) >= (pages.length > 4 ? 3 : 2);
  // A header that names the section may stand on one page only, but it stands where the others do.
  const byPlace = tally(candidates.filter(repeats).map(place));
  const isInHeaderPlace = (line: Line) =>
    !isLarge(line) && (byPlace.get(place(line)) ?? 0) >= Math.max(3, pages.length / 20);
  const running = new Set(
    candidates.filter((line) => repeats(line) || isInHeaderPlace(line) || PAGE_NUMBER.test(line.text)),
  );
  return pages.map(({ lines }) => lines.filter((line) => !running.has(line)));
}

/** The first few lines from an edge, if white space parts them from the body. A table's repeated header has none. */
function setApart(lines: Line[], depth: (line: Line) => number): Line[] {
  const last = lines.slice(0, 3).findLastIndex((line, index) => {
    const gap = Math.abs((lines[index + 1]?.y ?? Number.POSITIVE_INFINITY) - line.y);
    return depth(line) < OUTER_MARGIN || (depth(line) < MARGIN && gap > 2 * line.size);
  });
  return lines.slice(0, last + 1);
}
