/** What a text's own words say of whether it answers. Chunks and passages are both judged by this. */
import type { SectionRole } from '../../knowledge/structure/roles.js';
import type { Signals } from '../../ranking/linear.js';
import { type Direction, directionOf } from '../query/direction.js';
import { topicStems } from '../query/request.js';
import { coverage, type KeywordMatch } from './keyword-search.js';

export interface Wording {
  stems: Record<'title' | 'heading' | 'text', Set<string>>;
  role: SectionRole;
  direction: Direction;
  instructs: boolean;
  length: number;
}

const NAMES_A_CONTROL = /\b(?:click|tap|select|choose|press)\b| > /i;
const IMPERATIVE =
  /(?:^|[.:,;] |\bthen )(?:please |first |then |simply )?(?:open|go|enter|type|check|turn|set|use|try|run|add|remove|make sure|verify|install|restart|update|change|copy|hold|swipe|sign|log)\b/im;
const TYPICAL_LENGTH = 400;

/** Whether it tells its reader to do something. */
export const instructs = (text: string) => NAMES_A_CONTROL.test(text) || IMPERATIVE.test(text);

export function wordingOf(parts: { title: string; heading: string; role: SectionRole; text: string }): Wording {
  const { title, heading, role, text } = parts;
  const stemsOf = (words: string) => new Set(topicStems(words));
  // What a text is for is said in its heading or its first words; later it may well mention the way back.
  const purposes = [/^[^.:\n]{0,120}/.exec(text)?.[0] ?? '', heading, title].map(directionOf);
  return {
    stems: { title: stemsOf(title), heading: stemsOf(heading), text: stemsOf(`${heading}\n${text}`) },
    role,
    direction: purposes[1] || purposes[0] || purposes[2] || 0,
    instructs: instructs(text),
    length: text.length,
  };
}

export function wordingSignals(wording: Wording, keywords: KeywordMatch | null, wanted: Direction): Signals {
  const { stems, role, direction } = wording;
  // The title's words are the subject of the whole article, and cannot tell its parts apart.
  const isDetail = (stem: string) => !stems.title.has(stem);
  const heading = [...stems.heading].filter(isDetail);
  return {
    words: coverage(keywords, (stem) => stems.text.has(stem), isDetail),
    askedWords: coverage(
      keywords,
      (stem) => stems.text.has(stem),
      (stem, { isAsked }) => isAsked && isDetail(stem),
    ),
    heading: heading.filter((stem) => keywords?.topic.has(stem)).length / Math.max(2, heading.length),
    instructs: Number(wording.instructs),
    length: Math.log((wording.length + 40) / TYPICAL_LENGTH),
    problem: Number(role === 'problem' || role === 'aside'),
    answer: Number(role === 'answer'),
    opposite: -wanted * direction,
  };
}
