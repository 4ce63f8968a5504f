import type { Evidence } from '../../result.js';
import { percent } from '../format.js';
import { linkTo } from '../place.js';
import { plainText } from './markdown.js';

/** Passages that a search found, each leading to its article. */
export function Passages({ evidence, search }: { evidence: Evidence[]; search?: string }) {
  return (
    <ul class="cards">
      {evidence.map(({ document, title, page, score, text, internal }, at) => (
        <li key={at}>
          <div class="line">
            <a href={linkTo('knowledge', { article: document, search })}>{title}</a>
            {page !== null && <span class="hint">p. {page}</span>}
            {internal && <span class="tag">Internal</span>}
            <span class="hint end">{percent(score)} match</span>
          </div>
          <p class="excerpt">{plainText(text.slice(0, 1000))}</p>
        </li>
      ))}
    </ul>
  );
}
