import { roleOf } from '../../knowledge/structure/roles.js';
import { sigmoid } from '../../ranking/fusion.js';
import type { Evidence } from '../../result.js';
import { type IndexedChunk, pageAt } from '../index/indexed-chunk.js';
import type { SearchIndex } from '../index/search-index.js';
import { type Candidate, firstOfEachDocument, type Retrieval, scoreChunk } from '../search/candidates.js';
import { confidenceIn } from './confidence.js';
import { bestRanges, chunkValue } from './rse.js';

/** A run of neighbouring chunks of one document. */
export interface Segment {
  /** In the document's order. */
  members: Candidate[];
  best: Candidate;
  confidence: number;
}

// Neighbours are read for this many of the leading documents, this far to each side of the best chunk.
const WIDENED_DOCUMENTS = 2;
const REACH = 6;
const LIMITS = { maxLength: 8, budget: 10, minValue: 0.25 };
// A chunk that scores this far below its document's best is as likely relevant as not.
const HALF_RELEVANT_GAP = 5;
// The share of a chunk's relevance that the next inherits, when it finishes the section or solves the problem.
const CARRY = 0.85;

/** Each of the best chunks alone: what retrieval gives without segment extraction. */
export const topChunks = (retrieval: Retrieval, count: number): Segment[] =>
  leading(retrieval.candidates, count).map((best) => segmentOf(retrieval, [best]));

/** The best segments, best first. The best chunk is always in one, however short it is. */
export async function extractSegments(index: SearchIndex, retrieval: Retrieval, count: number): Promise<Segment[]> {
  const leaders = leading(firstOfEachDocument(retrieval.candidates), count);
  const widened = leading(leaders, WIDENED_DOCUMENTS);
  const neighbours = await Promise.all(
    leaders.map((it) => (widened.includes(it) ? index.around(it.chunk, REACH) : [])),
  );
  const known = new Map(retrieval.candidates.map((candidate) => [candidate.chunk.id, candidate]));

  const segments = leaders.flatMap((leader, at) => {
    const around = neighbours[at] ?? [];
    const run = around.map((chunk) => known.get(chunk.id) ?? { ...scoreChunk(retrieval, chunk), score: -Infinity });
    const ranges = bestRanges(valuesOf(run, leader), LIMITS).slice(0, 2);
    const found = ranges.map(({ start, end }) => run.slice(start, end));
    return (found.some((members) => members.includes(leader)) ? found : [[leader], ...found]).map((members) =>
      segmentOf(retrieval, members),
    );
  });
  return segments.sort((a, b) => b.best.score - a.best.score || 0);
}

/** The first few, and beyond them the first that a draft may cite. */
function leading(candidates: Candidate[], count: number): Candidate[] {
  const citable = candidates.find(({ chunk }) => !chunk.internal);
  return [...new Set([...candidates.slice(0, count), ...(citable ? [citable] : [])])];
}

/**
 * Relevance is taken against the document's own best chunk, so that a short answer cannot fall below a fixed bar.
 * Whether the document is relevant at all is for the confidence to say.
 */
function valuesOf(run: Candidate[], leader: Candidate): number[] {
  let carried = 0;
  return run.map((candidate, at) => {
    const { chunk, fused } = candidate;
    const own = candidate === leader ? 1 : sigmoid((fused - leader.fused + HALF_RELEVANT_GAP) / 2);
    const inherits = follows(run[at - 1]?.chunk, chunk);
    const relevance = Math.max(own, inherits ? CARRY * carried : 0);
    carried = relevance;
    const rank = run.filter((other) => other.fused > fused).length;
    return chunkValue(relevance, rank, chunk.end - chunk.start);
  });
}

/** The chunk that matches a request often only restates its problem, or holds the first steps of several. */
function follows(previous: IndexedChunk | undefined, chunk: IndexedChunk): boolean {
  if (!previous) return false;
  const headings = chunk.blocks.filter(({ kind }) => kind === 'heading');
  const staged = [...previous.headings.slice(-1), ...headings.map(({ text }) => text)].map(roleOf);
  return (
    chunk.blocks[0]?.kind !== 'heading' ||
    previous.headings.length === 0 ||
    staged.some((role) => role !== 'other' && role !== 'aside')
  );
}

function segmentOf(retrieval: Retrieval, members: Candidate[]): Segment {
  const best = members.reduce((a, b) => (b.score > a.score ? b : a));
  return { members, best, confidence: confidenceIn(retrieval, best) };
}

/** The whole request's segments, with each question's best after the first, unless it is there already. */
export function mergeSegments([whole = [], ...questions]: Segment[][]): Segment[] {
  const merged = [...whole.slice(0, 1), ...questions.flatMap((segments) => segments.slice(0, 1)), ...whole.slice(1)];
  const holds = ({ members }: Segment, { best }: Segment) => members.some(({ chunk }) => chunk.id === best.chunk.id);
  return merged.filter((segment, at) => !merged.slice(0, at).some((earlier) => holds(earlier, segment)));
}

/** The segment as it stands in its document, and where it begins there. */
export function sourceText({ members }: Segment): { text: string; start: number } {
  const text = members.map(({ chunk }) => chunk.text).join('');
  const start = members[0]?.chunk.start ?? 0;
  return { text: text.slice(0, (members.at(-1)?.chunk.end ?? 0) - start), start };
}

/** Scores never rise down the list, since the order rests on more than each score does. */
export function evidenceOf(segments: Segment[]): Evidence[] {
  let ceiling = 1;
  return segments.map((segment) => {
    const { document, title, url, internal } = segment.best.chunk;
    const { text } = sourceText(segment);
    ceiling = Math.min(ceiling, segment.confidence);
    return {
      document,
      title,
      url,
      page: pageAt(segment.best.chunk, segment.best.chunk.start),
      score: Number(ceiling.toFixed(3)),
      text,
      internal,
    };
  });
}
