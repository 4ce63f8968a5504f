import type { Block } from '../../knowledge/structure/block.js';
import { sentencesOf } from '../../knowledge/structure/sentences.js';
import type { Statement } from '../letter/letter.js';
import { isRow, type Passage } from '../passages/passages.js';
import { POINTS_DOWN, POINTS_UP } from './choose.js';
import { layOut } from './layout.js';
import type { RankedPassage } from './rank-passages.js';

// One list or code sample longer than this is cut, and the reader is sent to the article.
const MAX_PASSAGE = 2200;
// Within a list, a bare "above" means an earlier step. These wordings mean another part of the page.
const NAMES_THE_PAGE = /\b(?:see|explained|described|shown|mentioned) (?:above|below)\b/i;

/** The chosen passages, of which the first is the best, as plain text: a statement for each unbroken run. */
export function statementsOf(
  all: RankedPassage[],
  chosen: RankedPassage[],
  { titled, cut }: { titled: boolean; cut: string },
): Statement[] {
  const runs = runsOf(all, chosen);
  const said = new Set<unknown>();
  const isNew = (item: unknown) => !said.has(item) && Boolean(said.add(item));
  const severalSections = new Set(chosen.map(({ section }) => section)).size > 1;
  return runs.flatMap((run) => {
    const lines: Block[] = [];
    for (const passage of run) {
      const isFirst = said.size === 0;
      const lead = isNew(passage.section) && leadFor(passage, { isFirst, titled, severalSections });
      const blocks = shortened(withoutDangling(passage, all, chosen).filter(isNew), cut);
      const start = passage.section.start ?? blocks[0]?.start ?? 0;
      const adjoins = all[all.indexOf(passage) - 1]?.section !== passage.section;
      if (lead)
        lines.push({ kind: 'heading', text: lead, start: adjoins ? start : (blocks[0]?.start ?? start), end: start });
      lines.push(...blocks);
    }
    const [first, last] = [run[0], run.at(-1)];
    const next = last && all[all.indexOf(last) + 1];
    // A solution that did not fit must not pass for the whole of it.
    if (run === runs.at(-1) && last?.section.role === 'answer' && next?.section === last.section && !isRow(next)) {
      while (lines.length > 1 && isLabel(lines.at(-1))) lines.pop();
      const end = lines.at(-1)?.end ?? 0;
      if (lines.at(-1)?.text !== cut) lines.push({ kind: 'paragraph', text: cut, start: end, end });
    }
    const text = layOut(lines);
    const marked = layOut(lines.slice(0, lines.findLastIndex(({ kind }) => kind !== 'code') + 1)) || text;
    const span = { start: lines[0]?.start ?? 0, end: lines.at(-1)?.end ?? 0 };
    return first && text ? { ...span, text: marked, after: text.slice(marked.length), segment: first.segment } : [];
  });
}

/** A table's row reads badly as an opening, unless it is the one for the code that was asked about. */
const needsIntroduction = (best?: RankedPassage) => best !== undefined && isRow(best) && !best.signals.codes;

/** The section that answers comes first, unless the article's order matters: in numbered sections, for an "above", or to introduce a row. */
function runsOf(all: RankedPassage[], chosen: RankedPassage[]): RankedPassage[][] {
  const inOrder = all.filter((passage) => chosen.includes(passage));
  const isOrdered = ({ section, text }: Passage) =>
    /^(?:step |part )?\d+\b/i.test(section.heading ?? '') || POINTS_UP.test(text) || POINTS_DOWN.test(text);
  const isFirst = ({ section }: Passage) => section === chosen[0]?.section;
  const told =
    inOrder.some(isOrdered) || needsIntroduction(chosen[0])
      ? inOrder
      : [...inOrder.filter(isFirst), ...inOrder.filter((it) => !isFirst(it))];

  const runs: RankedPassage[][] = [];
  for (const passage of told) {
    const run = runs.at(-1);
    if (run && run.at(-1) === all[all.indexOf(passage) - 1]) run.push(passage);
    else runs.push([passage]);
  }
  return runs;
}

/** The passage's blocks, without sentences that point above or below to a part of the article that is not quoted. */
function withoutDangling(passage: RankedPassage, all: RankedPassage[], chosen: RankedPassage[]): Block[] {
  const at = all.indexOf(passage);
  const isQuoted = (others: RankedPassage[]) => others.some((it) => chosen.includes(it));
  return passage.blocks.flatMap((block, place) => {
    const pointers = [
      (place === 0 || NAMES_THE_PAGE.test(block.text)) && !isQuoted(all.slice(Math.max(0, at - 4), at)) && POINTS_UP,
      (place === passage.blocks.length - 1 || NAMES_THE_PAGE.test(block.text)) &&
        !isQuoted(all.slice(at + 1, at + 2)) &&
        POINTS_DOWN,
    ].flatMap((pattern) => pattern || []);
    const dangles = (text: string) => pointers.some((pattern) => pattern.test(text));
    if (block.kind === 'code' || !dangles(block.text)) return block;
    const kept = sentencesOf(block.text).filter((sentence) => !dangles(sentence));
    // A step or an introduction cannot go, so it loses only the word.
    const bare = block.text.replace(
      / ?\((?:see )?(?:above|below)\)|,? (?:as (?:\w+ )?|shown )?(?:above|below)\b/gi,
      '',
    );
    return { ...block, text: kept.length > 0 && !block.marker && !block.text.endsWith(':') ? kept.join(' ') : bare };
  });
}

const isLabel = (block?: Block) => block?.kind === 'paragraph' && /^\p{Lu}[^.!?\n]{0,60}$/u.test(block.text);

/** A heading is repeated where the passage would mislead without it, as a list under "We do not accept" would. */
function leadFor(
  passage: Passage,
  place: { isFirst: boolean; titled: boolean; severalSections: boolean },
): string | null {
  const { section, blocks, text, segment } = passage;
  // Where the article only restates the problem, its title is the nearest thing to an answer.
  if (section.role === 'problem') return place.isFirst ? segment.best.chunk.title : null;
  const heading =
    section.role === 'other' && !/^(?:content|body|details|summary|overview)$/i.test(section.heading ?? '')
      ? section.heading
      : null;
  const cannotStandAlone = blocks[0]?.kind === 'item' || /^(?:yes|no|nope|not)\b/i.test(text);
  const isQuestion = /[?？]$/.test(heading ?? '');
  const introducesItself = /^[^\n]{0,120}:\n/.test(text) && !isRow(passage);
  const wanted =
    cannotStandAlone || isQuestion || (place.isFirst ? place.titled : place.severalSections && !introducesItself);
  const lead = wanted && (heading ?? (place.isFirst && section.role === 'other' ? segment.best.chunk.title : null));
  if (!lead) return null;
  const words = lead === lead.toUpperCase() && lead.length > 6 ? lead[0] + lead.slice(1).toLowerCase() : lead;
  return /[?？:]$/.test(words) ? words : `${words}:`;
}

function shortened(blocks: Block[], cut: string): Block[] {
  let size = 0;
  const kept = blocks.filter(({ text }, at) => {
    size += text.length;
    return at < 2 || size <= MAX_PASSAGE;
  });
  const end = kept.at(-1)?.end ?? 0;
  return kept.length < blocks.length ? [...kept, { kind: 'paragraph', text: cut, start: end, end }] : kept;
}
