import { codesIn, holdsCode, isCalledError, unlistedCode } from '../../retrieval/query/codes.js';
import type { QuerySet } from '../../retrieval/query/queries.js';
import { topicStems } from '../../retrieval/query/request.js';
import { type Segment, sourceText } from '../../retrieval/segments/segments.js';

const SHORT_REQUEST_WORDS = 16;

/** Objects if a code is the whole point of a short request, and the article lacks it. A long request has more to match. */
export function unexplainedCode(segment: Segment, { codes, queries }: QuerySet): string | undefined {
  const { title } = segment.best.chunk;
  const article = `${title}\n${sourceText(segment).text}`;
  const request = queries[0]?.text ?? '';
  if (codes.length === 0 || codes.some((code) => holdsCode(article, code))) return undefined;
  const isShort = new Set(topicStems(request)).size <= SHORT_REQUEST_WORDS;
  const listsCodes = codesIn(article).length >= 3;
  const code =
    (listsCodes || isShort ? unlistedCode(article, codes) : undefined) ??
    codes.find((it) => isShort && isCalledError(request, it));
  return code && `The nearest article, "${title}", does not explain ${code}.`;
}
