import { isRow, isSteps, preferring } from '../passages/passages.js';
import type { RankedPassage } from './rank-passages.js';

const CONTINUES =
  /^(?:then|next|after (?:that|this)|otherwise|alternatively|instead|however|th(?:is|at|ese|ose)|it|they|if (?:not|so|th(?:is|at)))\b/i;
export const POINTS_UP =
  /\b(?:above(?! (?:\d|[$€£]|the |a |your ))|previous (?:steps?|section)|(?:the )?same steps)\b/i;
export const POINTS_DOWN = /\bbelow\b(?! (?:\d|[$€£]|the |a |your ))/i;
// It promises what the next passage gives.
const ANNOUNCES =
  /\b(?:following|these|several|a few|some|two|three|four|series of)(?: \w+){0,2} (?:steps|causes|reasons|ways|options|methods|things|solutions)\b[^.]*\.?$/i;
// Against the best passage's share. What stands before the best has a higher bar, since the answer should come first.
const WORTH_QUOTING = { before: 0.4, elsewhere: 0.15 };
// Which row applies is often for the customer to see, so a table of up to this many characters is given whole.
const SHORT_TABLE = 450;

interface Choice {
  /** In characters. */
  budget: number;
  asksHow: boolean;
  /** Whether a passage may be sent to this customer. */
  mayQuote(passage: RankedPassage): boolean;
}

/** The passages of one article that make the answer, the best first. `all` is in the article's order. */
export function choosePassages(all: RankedPassage[], { budget, asksHow, mayQuote }: Choice): RankedPassage[] {
  const offered = preferring(all.filter(mayQuote), ({ section }) => !['problem', 'aside'].includes(section.role));
  const [best, ...others] = offered.toSorted((a, b) => b.share - a.share);
  if (!best) return [];

  const chosen = new Set<RankedPassage>();
  let room = budget;
  function take(passage: RankedPassage): boolean {
    const needed = [...new Set([passage, ...between(offered, passage, chosen), ...leanedOn(all, passage)])].filter(
      (it) => !chosen.has(it) && mayQuote(it),
    );
    const size = needed.reduce((sum, { text }) => sum + text.length + 2, 0);
    // A list of steps is not cut, so one may overshoot while little else has been said.
    if (size > room && chosen.size > 0 && !(room > 0.6 * budget && size < budget)) return false;
    for (const it of needed) chosen.add(it);
    room -= size;
    return true;
  }

  take(best);
  // The rest of its section holds the steps, and the exceptions to what it says.
  const beside = offered.filter(({ section }) => section === best.section);
  const rows = beside.filter(isRow);
  const isShortTable = rows.reduce((size, { blocks }) => size + (blocks.at(-1)?.text.length ?? 0), 0) <= SHORT_TABLE;
  if (isShortTable && isRow(best)) for (const row of rows) take(row);
  beside.slice(beside.indexOf(best) + 1).every((it) => isRow(it) || take(it));

  for (const passage of others) {
    const isBefore = passage.section === best.section && all.indexOf(passage) < all.indexOf(best);
    const bar = isBefore && !isSteps(passage) ? WORTH_QUOTING.before : WORTH_QUOTING.elsewhere;
    const isContrary = (passage.signals.opposite ?? 0) > Math.max(0, best.signals.opposite ?? 0);
    if (passage.share >= bar * best.share && !isContrary) take(passage);
  }
  // Whoever asks how wants the steps of a section that is quoted, even if another of its lines is what matched.
  const sections = new Set([...chosen].map(({ section }) => section));
  const steps = asksHow && ![...chosen].some(isSteps) && others.find((it) => isSteps(it) && sections.has(it.section));
  if (steps && (steps.signals.opposite ?? 0) <= 0) take(steps);
  return [...chosen];
}

/** The passages without which this one would dangle. */
function leanedOn(all: RankedPassage[], passage: RankedPassage): RankedPassage[] {
  const at = all.indexOf(passage);
  const [previous, next] = [all[at - 1], all[at + 1]];
  const continues =
    previous?.section === passage.section && (passage.blocks[0]?.continues || CONTINUES.test(passage.text));
  const above = /\b(?:steps?|instructions|procedure)\b/i.test(passage.text)
    ? (all.slice(Math.max(0, at - 4), at).findLast(isSteps) ?? previous)
    : previous;
  const last = passage.blocks.at(-1)?.text ?? '';
  return [
    continues && previous,
    POINTS_UP.test(passage.blocks[0]?.text ?? '') && above,
    (ANNOUNCES.test(last) || POINTS_DOWN.test(last)) && next,
  ].flatMap((it) => it || []);
}

/** What lies between a passage and the chosen part of its section: a hole there could hide a step or a condition. */
function between(passages: RankedPassage[], passage: RankedPassage, chosen: Set<RankedPassage>): RankedPassage[] {
  const section = passages.filter((it) => it.section === passage.section);
  const isTaken = (it: RankedPassage) => it === passage || chosen.has(it);
  return section.slice(section.findIndex(isTaken), section.findLastIndex(isTaken)).filter((it) => !isRow(it));
}
