import { useEffect, useRef, useState } from 'preact/hooks';
import { type ArticlePlace, api } from '../api.js';
import { ArticleLink } from '../article/article-link.js';
import { ArticleText } from '../article/article-text.js';
import { ago } from '../format.js';
import { Dialog } from '../parts/dialog.js';
import { attempt, tell } from '../parts/notice.js';
import { Await } from '../parts/states.js';
import { go, linkWith } from '../place.js';
import { useLoaded } from '../use-loaded.js';
import { isUploads, sourceName } from './sources.js';

/** An article, with the passage that a search found in it marked. */
export function Reader({ document, source, passage = '' }: ArticlePlace & { passage?: string }) {
  const loaded = useLoaded(() => api.article({ document, source }), [document, source]);
  const [isDeleting, setDeleting] = useState(false);
  const pane = useRef<HTMLElement>(null);
  const start = passage ? (loaded.value?.text.indexOf(passage) ?? -1) : -1;
  useEffect(() => pane.current?.querySelector('mark')?.scrollIntoView({ block: 'nearest' }), [start]);

  async function remove(title: string) {
    setDeleting(false);
    await api.deleteArticle({ document, source });
    go(linkWith({ article: null, home: null }), { replace: true });
    tell(`Deleted “${title}”`);
  }

  return (
    <Await loaded={loaded}>
      {({ title, url, source, version, updatedAt, collection, internal, text, format }) => (
        <article ref={pane} class="scrolls reader" aria-label="Article">
          <header>
            <div class="line">
              <h2 dir="auto">{title}</h2>
              {internal && <span class="tag">Internal</span>}
              <button type="button" class="end" onClick={() => setDeleting(true)}>
                Delete
              </button>
            </div>
            <p class="hint">
              {[sourceName(source), collection, `version ${version}`, `updated ${ago(updatedAt)}`]
                .filter(Boolean)
                .join(' · ')}
            </p>
            <ArticleLink url={url} />
          </header>
          <ArticleText text={text} format={format} quotes={start < 0 ? [] : [{ start, end: start + passage.length }]} />
          {isDeleting && (
            <Dialog title={`Delete “${title}”?`} onClose={() => setDeleting(false)}>
              <p>
                New drafts will not cite it. Earlier drafts keep their quotes.
                {!isUploads(source) &&
                  ' It comes back with the next refresh, unless you also remove it from its source.'}
              </p>
              <div class="actions">
                <button type="button" class="danger" onClick={() => attempt(() => remove(title))}>
                  Delete the article
                </button>
              </div>
            </Dialog>
          )}
        </article>
      )}
    </Await>
  );
}
