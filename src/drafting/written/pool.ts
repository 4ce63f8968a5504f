import { withoutAddresses } from '../../knowledge/structure/block.js';
import type { IndexedChunk } from '../../retrieval/index/indexed-chunk.js';
import type { SearchIndex } from '../../retrieval/index/search-index.js';
import type { Candidate } from '../../retrieval/search/retrieval.js';
import type { Segment } from '../../retrieval/segments/segments.js';
import { withoutPlantedInstructions } from '../verify/planted.js';

/** A run of an article's chunks, as the chat model is shown it. */
export interface Source {
  id: number;
  title: string;
  text: string;
  segment: Segment;
}

/** A chunk that may be shown. `worth` grows with the chance that it holds the answer. */
interface Piece extends Candidate {
  text: string;
  worth: number;
}

/** What is shown together or not at all, the most worth for its size first: a short article, or else one chunk. */
export type Pool = Piece[][];

const ARTICLES = 24;
// Links cost a tenth of the room, so only the articles that are most likely to be cited keep their addresses.
const ARTICLES_WITH_LINKS = 4;
const REACH = 12;
const SHORT_ARTICLE = 1500;
const LONGEST_SOURCE = 2400;
// The JSON around a source, without its title.
const FRAME = 36;
// A hit is worth 1 / (rank + this). These favour many articles over much of one, which reached more answers.
const RANK_OFFSET = 4;
// The share of a found chunk's worth that goes to the one after it, the one before it, and any other of its article.
const SHARES = { after: 0.3, before: 0.2, elsewhere: 0.02 };
// The whole request counts for more than one of its questions.
const QUESTION_WEIGHT = 0.6;

/** `rankings` has the candidates of the whole request, then those of each of its questions. */
export async function gatherPool(index: Pick<SearchIndex, 'around'>, rankings: Candidate[][]): Promise<Pool> {
  const found = rankings.flatMap((ranking, need) =>
    ranking
      .filter(({ chunk }) => !chunk.internal)
      .map((candidate, rank) => ({ candidate, worth: (need > 0 ? QUESTION_WEIGHT : 1) / (rank + RANK_OFFSET) })),
  );
  const byArticle = new Map<number, typeof found>();
  for (const hit of found.sort((a, b) => b.worth - a.worth)) {
    const { documentId } = hit.candidate.chunk;
    byArticle.set(documentId, [...(byArticle.get(documentId) ?? []), hit]);
  }

  const articles = [...byArticle.values()].slice(0, ARTICLES).map(async (hits, place): Promise<Pool> => {
    const [best] = hits;
    if (!best) return [];
    const near = await index.around(best.candidate.chunk, REACH);
    const chunks = new Map([...near, ...hits.map(({ candidate }) => candidate.chunk)].map((it) => [it.id, it]));
    const pieces = [...chunks.values()].map((chunk) => ({
      ...best.candidate,
      chunk,
      text: textOf(chunk, place < ARTICLES_WITH_LINKS),
      worth: total(hits, (hit) => hit.worth * shareAt(chunk.position - hit.candidate.chunk.position)),
    }));
    return sizeOf(pieces) <= SHORT_ARTICLE || best.candidate.chunk.saved ? [pieces] : pieces.map((piece) => [piece]);
  });
  const worthOf = (pieces: Piece[]) => total(pieces, ({ worth }) => worth) / Math.sqrt(pieces.length);
  return (await Promise.all(articles)).flat().sort((a, b) => worthOf(b) - worthOf(a));
}

/** The pool without what has been shown. */
export function unseen(pool: Pool, shown: readonly Source[]): Pool {
  const seen = new Set(shown.flatMap(({ segment }) => segment.members.map(({ chunk }) => chunk.id)));
  return pool.filter((pieces) => pieces.some(({ chunk }) => !seen.has(chunk.id)));
}

/** The best of the pool that fits in so many characters of JSON. Each article's sources stand together, in order. */
export function packSources(pool: Pool, room: number): Source[] {
  const byArticle = new Map<number, Piece[]>();
  let left = room;
  for (const pieces of pool) {
    const article = pieces[0]?.chunk.documentId ?? 0;
    const before = byArticle.get(article) ?? [];
    const after = [...before, ...pieces].sort((a, b) => a.chunk.position - b.chunk.position);
    const cost = costOf(after) - costOf(before);
    if (cost > left) continue;
    byArticle.set(article, after);
    left -= cost;
  }
  return [...byArticle.values()].flatMap(runsOf).map((members, at) => ({
    id: at + 1,
    title: titleOf(members),
    text: members.map(({ text }) => text).join('\n'),
    segment: { members, best: members.reduce((a, b) => (b.worth > a.worth ? b : a)), confidence: 0 },
  }));
}

const total = <Item>(items: Item[], amount: (item: Item) => number) => items.reduce((sum, it) => sum + amount(it), 0);
const sizeOf = (pieces: Piece[]) => total(pieces, ({ text }) => JSON.stringify(text).length);
const costOf = (pieces: Piece[]) => total(runsOf(pieces), (run) => FRAME + titleOf(run).length + sizeOf(run));

function shareAt(distance: number): number {
  if (distance === 0) return 1;
  return distance === 1 ? SHARES.after : distance === -1 ? SHARES.before : SHARES.elsewhere;
}

function runsOf(pieces: Piece[]): Piece[][] {
  const runs: Piece[][] = [];
  for (const piece of pieces) {
    const run = runs.at(-1);
    const follows = run?.at(-1)?.chunk.position === piece.chunk.position - 1;
    if (run && follows && sizeOf([...run, piece]) <= LONGEST_SOURCE) run.push(piece);
    else runs.push([piece]);
  }
  return runs;
}

/** With the headings above it, which may say whom it is for. */
function titleOf([first]: Piece[]): string {
  if (!first) return '';
  const { title, headings, blocks, saved } = first.chunk;
  if (saved) return `Saved reply, sent unchanged if cited: ${headings[0] ?? title}`;
  const own = blocks.filter(({ kind, start, end }) => kind === 'heading' && end > start).map(({ text }) => text);
  return [title, ...headings.filter((heading) => !own.includes(heading))].join(' > ');
}

function textOf({ blocks }: IndexedChunk, withLinks: boolean): string {
  const lines = blocks.flatMap(({ kind, text, marker, depth = 1, start, end }) => {
    // A heading that spans no text is a chat model's, and not the article's word.
    if (kind === 'heading') return end > start ? `# ${text}` : [];
    const line = kind === 'item' ? `${' '.repeat(Math.max(0, depth - 1))}${marker ?? '-'} ${text}` : text;
    return withoutPlantedInstructions(withLinks || kind === 'code' ? line : withoutAddresses(line)) || [];
  });
  return lines.join('\n');
}
