import { passageOf } from '../../knowledge/chunk-text.js';
import { inverseFrequency } from '../../ranking/bm25.js';
import type { Signals } from '../../ranking/linear.js';
import { tally } from '../../tally.js';
import { type IndexedChunk, perChunk } from '../index/indexed-chunk.js';
import { topicStems } from '../query/request.js';
import type { AnsweredTicket } from './answered.js';

/** What the team replied to tickets like this one. Only numbers come of it: none of its words can reach a draft. */
export interface Ballot {
  /** Each reply's weight is its share of all. */
  replies: { stems: Set<string>; links: number[]; weight: number }[];
}

// As if one more ticket that asks the very same had no opinion. A few distant tickets then cannot speak with a loud voice.
const ABSTAINING = 1;
// A reply votes for the text that it is most like. One that is a tenth less like it gets half of that vote.
const FAVOURITISM = 7;
// Votes are shares, and count by their logarithm from about these sizes on.
const TELLING = { links: 0.04, resemblance: 0.004 };

export function ballotOf(answered: AnsweredTicket[], linksIn: (reply: string) => number[], trust: number): Ballot {
  const total = answered.reduce((sum, { weight }) => sum + weight, ABSTAINING);
  const replies = answered.map(({ reply, weight }) => ({
    stems: new Set(topicStems(reply.replace(/https?:\/\/\S+/g, ' '))),
    links: linksIn(reply),
    weight: (trust * weight) / total,
  }));
  return { replies: replies.filter(({ weight }) => weight > 0) };
}

/** The articles that the replies link, the most voted first. A reply with several links spreads its vote. */
export function linkVotes({ replies }: Ballot): Map<number, number> {
  const votes = new Map<number, number>();
  for (const { links, weight } of replies) {
    for (const id of links) votes.set(id, (votes.get(id) ?? 0) + weight / Math.sqrt(links.length));
  }
  return new Map([...votes].sort(([, a], [, b]) => b - a));
}

/**
 * For each reply, its cosine with each text. Words are weighted by their rarity among these texts, so the subject
 * that they all share counts for little.
 */
function resemblances({ replies }: Ballot, texts: Set<string>[]): number[][] {
  const holders = tally(texts.flatMap((stems) => [...stems]));
  const worths = new Map([...holders].map(([stem, count]) => [stem, inverseFrequency(texts.length + 1, count) ** 2]));
  const unknown = inverseFrequency(texts.length + 1, 1) ** 2;
  const lengthOf = (stems: Set<string>) =>
    Math.sqrt([...stems].reduce((sum, it) => sum + (worths.get(it) ?? unknown), 0)) || 1;
  const lengths = texts.map(lengthOf);
  return replies.map(({ stems }) => {
    const known = [...stems].filter((stem) => worths.has(stem));
    const length = lengthOf(stems);
    return texts.map((text, at) => {
      const shared = known.reduce((sum, stem) => sum + (text.has(stem) ? (worths.get(stem) ?? 0) : 0), 0);
      return shared / (length * (lengths[at] ?? 1));
    });
  });
}

/** For each group of the texts, the votes of the replies that quote or paraphrase it, as a signal. */
function tallied({ replies }: Ballot, cosines: number[][], groups: number[][]): number[] {
  const favourites = cosines.map((own) => Math.max(1e-6, ...own));
  return groups.map((members) => {
    const votes = replies.reduce((sum, { weight }, at) => {
      const cosine = Math.max(0, ...members.map((member) => cosines[at]?.[member] ?? 0));
      return sum + weight * cosine ** 2 * (cosine / (favourites[at] ?? 1)) ** FAVOURITISM;
    }, 0);
    return Math.log1p(votes / TELLING.resemblance);
  });
}

/** The votes for each of these rivals, such as the passages of one article. */
export const resemblanceVotes = (ballot: Ballot, texts: Set<string>[]) =>
  tallied(
    ballot,
    resemblances(ballot, texts),
    texts.map((_, at) => [at]),
  );

const stemsOfChunk = perChunk((chunk) => new Set(topicStems(passageOf(chunk))));

/** For each chunk, the votes for it and for its article. */
export function voteSignals(ballot: Ballot, chunks: IndexedChunk[]): Signals[] {
  const links = linkVotes(ballot);
  const cosines = resemblances(ballot, chunks.map(stemsOfChunk));
  const articles = [...new Set(chunks.map(({ documentId }) => documentId))];
  const membersOf = (id: number) => chunks.flatMap(({ documentId }, at) => (documentId === id ? at : []));
  const ofArticles = tallied(ballot, cosines, articles.map(membersOf));
  const ofChunks = tallied(
    ballot,
    cosines,
    chunks.map((_, at) => [at]),
  );
  return chunks.map(({ documentId }, at) => ({
    repliesLink: Math.log1p((links.get(documentId) ?? 0) / TELLING.links),
    repliesResembleArticle: ofArticles[articles.indexOf(documentId)] ?? 0,
    repliesResemble: ofChunks[at] ?? 0,
  }));
}

export const isVote = (signal: string) => signal.startsWith('replies');

/** The signals as they would be with no past tickets. */
export const withoutVotes = (signals: Signals): Signals =>
  Object.fromEntries(Object.entries(signals).filter(([name]) => !isVote(name)));
