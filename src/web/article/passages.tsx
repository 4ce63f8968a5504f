import type { Evidence } from '../../result.js';
import { percent } from '../format.js';
import { linkTo } from '../place.js';
import { mailText, plainText } from './markdown.js';

interface Props {
  evidence: Evidence[];
  search?: string;
  /** Offers to put a passage, with its link, into the reply. */
  onInsert?(text: string): void;
}

/** Passages that a search found, each leading to its article. */
export function Passages({ evidence, search, onInsert }: Props) {
  return (
    <ul class="cards">
      {evidence.map(({ document, title, url, page, score, text, internal }, at) => (
        <li key={at}>
          <div class="line">
            <a href={linkTo('knowledge', { article: document, search })}>{title}</a>
            {page !== null && <span class="hint">p. {page}</span>}
            {internal && <span class="tag">Internal</span>}
            <span class="hint end">{percent(score)} match</span>
          </div>
          <p class="excerpt">{plainText(text.slice(0, 1000))}</p>
          {onInsert && !internal && (
            <button
              type="button"
              class="insert"
              aria-label={`Insert into the reply: ${title}`}
              onClick={() => onInsert(`${mailText(text)}${url ? `\n\n${title}: ${url}` : ''}`)}
            >
              Insert into the reply
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}
