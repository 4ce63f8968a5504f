/** What is measured of a chunk and of an article. How much each measure counts is fitted, not set here. */
import { passageOf } from '../../knowledge/chunk-text.js';
import { roleOf } from '../../knowledge/structure/roles.js';
import { dot } from '../../models/vectors.js';
import type { Signals } from '../../ranking/linear.js';
import { type IndexedChunk, perChunk } from '../index/indexed-chunk.js';
import { directionOf } from '../query/direction.js';
import { topicStems } from '../query/request.js';
import { coverage, standardised } from './keyword-search.js';
import type { Candidate, Matches } from './retrieval.js';
import { type Wording, wordingOf, wordingSignals } from './wording.js';

export const titleStems = perChunk(({ title }) => new Set(topicStems(title)));

const wordingOfChunk = perChunk((chunk): Wording => {
  const heading = chunk.headings.at(-1) ?? '';
  // A short section shares its chunk with the next, whose heading then says what the chunk is for.
  const roles = [heading, ...chunk.blocks.flatMap(({ kind, text }) => (kind === 'heading' ? text : []))].map(roleOf);
  const role = roles.includes('answer') ? 'answer' : roleOf(heading);
  return wordingOf({ title: chunk.title, heading, role, text: passageOf({ header: '', blocks: chunk.blocks }) });
});

export function chunkSignals({ querySet, keywords, vectorMatch }: Matches): (chunk: IndexedChunk) => Signals {
  const wanted = directionOf(querySet.brief);
  return (chunk) => ({
    ...wordingSignals(wordingOfChunk(chunk), keywords, wanted),
    opening: Number(chunk.position === 0),
    ...(keywords && { chunkWords: standardised(keywords.chunks, chunk.id), ...keywords.phrasesIn(chunk) }),
    ...(vectorMatch &&
      chunk.vector && {
        vectors: dot(vectorMatch.direction, chunk.vector) - vectorMatch.offset,
        requestVector: dot(vectorMatch.request.direction, chunk.vector) - vectorMatch.request.offset,
      }),
  });
}

// How many of an article's chunks say whether it is about the request throughout, or mentions it once.
const DEPTH = 3;

export function articleSignals({ keywords }: Matches, own: Pick<Candidate, 'chunk' | 'signals'>[]): Signals {
  const chunk = own[0]?.chunk;
  if (!chunk) return {};
  const bestFirst = (name: string) => own.map(({ signals }) => signals[name] ?? 0).sort((a, b) => b - a);
  const best = (name: string) => bestFirst(name)[0] ?? 0;
  const nearest = bestFirst('vectors').slice(0, DEPTH);
  const title = titleStems(chunk);
  return {
    chunkWords: best('chunkWords'),
    articleWords: keywords ? standardised(keywords.documents, chunk.documentId) : 0,
    pairs: best('pairs'),
    codes: best('codes'),
    vectors: best('vectors'),
    requestVector: best('requestVector'),
    vectorDepth: nearest.reduce((sum, value) => sum + value, 0) / nearest.length,
    reranker: best('reranker'),
    repliesLink: best('repliesLink'),
    repliesResemble: best('repliesResembleArticle'),
    title: [...title].filter((stem) => keywords?.topic.has(stem)).length / Math.max(1, title.size),
    askedInTitle: coverage(
      keywords,
      (stem) => title.has(stem),
      (_, { isAsked }) => isAsked,
    ),
    opposite: Math.min(...bestFirst('opposite')),
  };
}
