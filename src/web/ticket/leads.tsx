import type { Triaged } from '../api.js';
import { Passages } from '../article/passages.js';
import { subjectOf } from '../format.js';
import { linkTo } from '../place.js';

/** What may help a person who has to answer without a draft. */
export function Leads({ ticket, onInsert }: { ticket: Triaged; onInsert?(text: string): void }) {
  const { evidence, solved } = ticket;
  return (
    <div class="scrolls leads">
      <h3 class="label">Nearest articles</h3>
      {evidence.length > 0 ? (
        <Passages evidence={evidence.slice(0, 3)} onInsert={onInsert} />
      ) : (
        <p class="hint">
          None comes close. <a href={linkTo('knowledge')}>Add articles</a> to get drafts.
        </p>
      )}
      <h3 class="label">Similar solved tickets</h3>
      {solved.length === 0 && (
        <p class="hint">
          None. They come from your replies, and from <code>firstreply learn</code>.
        </p>
      )}
      <ul class="cards">
        {solved.map((past) => (
          <li key={past.id}>
            <details>
              <summary>
                <strong>{subjectOf(past)}</strong>
                <span class="excerpt gist">{past.reply.slice(0, 400)}</span>
              </summary>
              <p class="as-typed">{past.reply}</p>
            </details>
          </li>
        ))}
      </ul>
    </div>
  );
}
