import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Citation } from '../../result.js';
import { api } from '../api.js';
import { ArticleLink } from '../article/article-link.js';
import { ArticleText } from '../article/article-text.js';
import { useKeys } from '../keys.js';
import { Loading } from '../parts/states.js';
import { useLoaded } from '../use-loaded.js';
import { CitationMark, type Citing } from './draft.js';

// In pixels: enough to show the heading above a quote.
const LEAD_IN = 72;

/** The article behind the citation that is pointed at, as it was when it was cited. `homes` are the articles' sources. */
export function Sources({ citations, homes, citing }: { citations: Citation[]; homes: string[]; citing: Citing }) {
  // The quotes of one article share a number.
  const articles = citations.filter(({ n }, at) => citations.findIndex((it) => it.n === n) === at);
  const at = Math.max(
    0,
    articles.findIndex(({ n }) => n === citing.cited),
  );
  const citation = articles[at];
  useKeys({ s: () => citing.point(articles[(at + 1) % articles.length]?.n ?? 1) });
  if (!citation) return null;
  return (
    <>
      <header>
        <div class="line wraps">
          <span class="label">Source</span>
          {articles.map(({ n, title }) => (
            <CitationMark key={n} n={n} title={title} citing={citing} />
          ))}
          {articles.length > 1 && (
            <kbd class="end" title="Next source">
              s
            </kbd>
          )}
        </div>
        <h3>
          {citation.title}
          {citation.page !== null && <span class="soft">, page {citation.page}</span>}
        </h3>
        <ArticleLink url={citation.url} />
      </header>
      <CitedArticle
        citation={citation}
        quotes={citations.filter(({ n }) => n === citation.n)}
        source={homes[citations.indexOf(citation)]}
      />
    </>
  );
}

function CitedArticle({ citation, quotes, source }: { citation: Citation; quotes: Citation[]; source?: string }) {
  const { document, version, quote } = citation;
  const { value: article, error } = useLoaded(
    () => api.article({ document, source, version }),
    [document, source, version],
  );
  const pane = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const mark = pane.current?.querySelector('mark');
    if (!pane.current || !mark) return;
    pane.current.scrollTop += mark.getBoundingClientRect().top - pane.current.getBoundingClientRect().top - LEAD_IN;
  }, [article?.text, citation.start]);

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and keyboards must reach it
    <section ref={pane} class="scrolls cited-article" aria-label="The cited article" tabIndex={0}>
      {article && <ArticleText text={article.text} format={article.format} quotes={quotes} />}
      {!article && !error && <Loading />}
      {!article && error && (
        <>
          <p class="caution">Only the quote can be shown. {error}</p>
          <ArticleText text={quote} format="markdown" quotes={[{ start: 0, end: quote.length }]} />
        </>
      )}
    </section>
  );
}
