import { useMemo } from 'preact/hooks';
import { type Block, blocksOf, type Run } from './markdown.js';

export interface Span {
  start: number;
  end: number;
}

// Characters on either side of a quote, or from the start: a manual of a thousand pages would stall the page.
const REACH = { quote: 10_000, whole: 200_000 };

/** An article, or the part of a long one around the quotes, with the quotes marked. */
export function ArticleText({
  text,
  format,
  quotes: unordered = [],
}: {
  text: string;
  format: 'markdown' | 'text';
  quotes?: Span[];
}) {
  const quotes = unordered.toSorted((a, b) => a.start - b.start);
  const [quote] = quotes;
  const reach = Math.max(0, (quote?.start ?? 0) - REACH.quote);
  const paragraph = reach > 0 ? text.indexOf('\n\n', reach) : 0;
  const from = paragraph >= 0 && paragraph <= (quote?.start ?? 0) ? paragraph : reach;
  const to = quote ? Math.max(...quotes.map(({ end }) => end)) + REACH.quote : REACH.whole;
  const blocks = useMemo(
    () => (format === 'markdown' ? blocksOf(text.slice(from, to), from) : null),
    [text, format, from, to],
  );
  return (
    <div class="article" dir="auto">
      {from > 0 && <p class="hint">The article begins further up.</p>}
      {blocks?.map((block) => show(block, quotes)) ?? (
        <p class="as-typed">{marked([{ text: text.slice(from, to), start: from }], quotes)}</p>
      )}
      {to < text.length && <p class="hint">The article goes on. Search finds the rest.</p>}
    </div>
  );
}

function marked(runs: Run[], quotes: Span[]) {
  return runs.map(({ text, start, look: Look }) => {
    let shown = 0;
    const pieces = quotes.flatMap((quote) => {
      const [from, to] = [Math.max(shown, quote.start - start), Math.min(text.length, quote.end - start)];
      if (from >= to) return [];
      const before = text.slice(shown, from);
      shown = to;
      return [before, <mark key={start + from}>{text.slice(from, to)}</mark>];
    });
    pieces.push(text.slice(shown));
    return Look ? <Look key={start}>{pieces}</Look> : pieces;
  });
}

function show(block: Block, quotes: Span[]) {
  switch (block.kind) {
    case 'heading':
      return <p class="heading">{marked(block.runs, quotes)}</p>;
    case 'paragraph':
      return <p>{marked(block.runs, quotes)}</p>;
    case 'code':
      return <pre>{marked(block.runs, quotes)}</pre>;
    case 'item':
      return (
        <p class="item" style={{ marginInlineStart: `${Math.min(block.depth, 4)}em` }}>
          <span>{block.marker}</span>
          <span>{marked(block.runs, quotes)}</span>
        </p>
      );
    case 'table':
      return (
        <table>
          <tbody>
            {block.rows.map((cells, row) => {
              const Cell = row === 0 ? 'th' : 'td';
              return (
                <tr key={row}>
                  {cells.map((runs, column) => (
                    <Cell key={column}>{marked(runs, quotes)}</Cell>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      );
  }
}
