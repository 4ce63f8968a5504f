import { withoutAddresses } from '../../knowledge/structure/block.js';
import type { SectionRole } from '../../knowledge/structure/roles.js';
import type { Reranker } from '../../models/types.js';
import { holdsCode } from '../../retrieval/query/codes.js';
import type { QuerySet } from '../../retrieval/query/queries.js';
import { topicStems } from '../../retrieval/query/request.js';
import { isRow, isSteps, type Passage, shareIn } from '../passages/passages.js';

// The reranker reads this many passages of the chosen article.
const MAX_READ = 6;
// The rest is in its log-odds. A passage is worth the customer's time if it is within a margin of the best.
const MARGIN = { sameSection: 9, opening: 5, row: 3, elsewhere: 2.5 };
const BONUS = { code: 8, allWords: 3, steps: 1.5, retrieval: 0.2 };
// Above this it answers the request in its own right, however much better another passage does.
const ANSWERS = 0;

const SHORT_TABLE = 450;

const ROLE_ORDER: Partial<Record<SectionRole, number>> = { answer: 0, cause: 2.5, other: 5 };

/** Where the article marks its answer: that first, then the cause, then the rest, each from its start. */
export function markedAnswer(passages: Passage[]): Passage[] | null {
  const answers = passages.filter(({ section }) => section.role === 'answer');
  // Several answers under one heading each are a list of problems, of which the request has one.
  const headings = [...new Set(answers.map(({ section }) => section))].map(({ heading }) => heading);
  if (answers.length === 0 || answers.filter(isRow).length > 3 || new Set(headings).size < headings.length) return null;
  const turnOf = (passage: Passage) =>
    (ROLE_ORDER[passage.section.role] ?? 9) +
    passages.filter(({ section }) => section === passage.section).indexOf(passage);
  return passages.filter(({ section }) => section.heading).sort((a, b) => turnOf(a) - turnOf(b));
}

/** The passages that are worth quoting: the best, then the rest of its section, then the others. */
export async function ratePassages(
  passages: Passage[],
  querySet: QuerySet,
  reranker: Reranker | null,
): Promise<Passage[]> {
  const priors = passages
    .map((passage) => ({ passage, prior: priorOf(passage, querySet) }))
    .sort((a, b) => b.prior - a.prior);
  const texts = priors.slice(0, MAX_READ).map(({ passage }) => withHeading(passage));
  // Without the reranker the priors decide alone; `provenance` tells of its failure from the step before.
  const logits = texts.length > 1 ? await reranker?.score(querySet.brief, texts).catch(() => null) : null;
  const rated = priors
    .map(({ passage, prior }, at) => ({
      passage,
      answers: (logits?.[at] ?? -Infinity) > ANSWERS,
      worth: logits ? prior + (logits[at] ?? Math.min(...logits)) : 3 * prior,
    }))
    .sort((a, b) => b.worth - a.worth);

  const [best] = rated;
  if (!best) return [];
  const isBeside = ({ section }: Passage) => section === best.passage.section;
  // Which row applies is often for the customer to see, so a short table is given whole.
  const isShortTable =
    passages
      .filter((it) => isRow(it) && isBeside(it))
      .reduce((size, { blocks }) => size + (blocks.at(-1)?.text.length ?? 0), 0) <= SHORT_TABLE;
  const marginOf = (passage: Passage) => {
    if (isRow(passage)) return isShortTable && isBeside(passage) ? Infinity : MARGIN.row;
    if (isBeside(passage)) return MARGIN.sameSection;
    return passage === passages[0] && !passage.section.heading ? MARGIN.opening : MARGIN.elsewhere;
  };
  const worthwhile = rated.filter(
    ({ passage, worth, answers }) => worth >= best.worth - marginOf(passage) || (answers && !isRow(passage)),
  );
  // A section's steps are why it is worth quoting, even if its first lines are what matched.
  const withSteps = worthwhile.flatMap(({ passage }) => [
    passage,
    ...passages.filter((it) => it.section === passage.section && isSteps(it)).slice(0, passage.section.heading ? 1 : 0),
  ]);
  return [...new Set([...withSteps.filter(isBeside), ...withSteps])];
}

const withHeading = ({ section, text }: Passage) =>
  withoutAddresses(section.heading ? `${section.heading}\n${text}` : text);

function priorOf(passage: Passage, querySet: QuerySet): number {
  const text = withHeading(passage);
  return (
    BONUS.retrieval * passage.fused +
    BONUS.allWords * shareIn(new Set(topicStems(text)), querySet.brief) +
    (isSteps(passage) ? BONUS.steps : 0) +
    (querySet.codes.some((code) => holdsCode(text, code)) ? BONUS.code : 0)
  );
}
