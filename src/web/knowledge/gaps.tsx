import type { Gaps } from '../../tickets/reports/gaps.js';
import { api } from '../api.js';
import type { Outline } from '../article/article-form.js';
import { outlineFrom } from '../article/outline.js';
import { counted } from '../format.js';
import { Await, Empty } from '../parts/states.js';
import { linkTo } from '../place.js';
import { useLoaded } from '../use-loaded.js';

type OnWrite = { onWrite(outline: Outline): void };

export function GapList({ onWrite }: OnWrite) {
  const loaded = useLoaded(api.gaps, []);
  return (
    <div class="scrolls">
      <div class="page">
        <Await loaded={loaded}>
          {({ unanswered, gaps }) =>
            gaps.length === 0 ? (
              <Empty title="No gaps so far">Requests that no article answers are grouped here by topic.</Empty>
            ) : (
              <>
                <p class="soft">
                  The articles to write next: {counted(unanswered, 'request')} that none answered, by topic.
                </p>
                {gaps.map((gap, at) => (
                  <Gap key={at} gap={gap} onWrite={onWrite} />
                ))}
              </>
            )
          }
        </Await>
      </div>
    </div>
  );
}

function Gap({ gap: { title, words, size, examples, replies }, onWrite }: OnWrite & { gap: Gaps['gaps'][number] }) {
  return (
    <section class="panel">
      <div class="line wraps">
        <h2 dir="auto">{title}</h2>
        <span class="tag">{counted(size, 'request')}</span>
        <span class="hint">{words.join(', ')}</span>
        <button type="button" class="end" onClick={() => onWrite(outlineFrom(title, replies[0]?.text ?? ''))}>
          Write the article
        </button>
      </div>
      <ul class="cards">
        {examples.map((example) => (
          <li key={example.id}>
            <a class="clipped" href={linkTo('inbox', { show: 'all', ticket: example.id })}>
              {example.subject && example.subject !== title ? example.subject : 'Open the ticket'}
            </a>
            <p class="excerpt">{example.text}</p>
          </li>
        ))}
        {replies.slice(0, 1).map(({ id, text }) => (
          <li key={`reply ${id}`}>
            <strong>Your team replied</strong>
            <p class="excerpt">{text}</p>
          </li>
        ))}
      </ul>
    </section>
  );
}
