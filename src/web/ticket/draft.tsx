import type { Draft } from '../../result.js';
import type { Triaged } from '../api.js';
import { percent } from '../format.js';
import { paragraphsOf } from './paragraphs.js';

/** Ties the draft to the sources beside it. */
export interface Citing {
  /** The number of the citation on show. */
  cited: number;
  point(n: number): void;
  /** Brings the sources into view, where they are not beside the draft. */
  reveal(): void;
}

const MAKING: Record<Draft['mode'], string> = {
  extractive: 'Quoted from the articles',
  generated: 'Written from the articles',
  saved: 'A saved reply',
};

const REQUEST_TYPES = {
  question: 'A question',
  problem: 'A problem',
  action: 'A request to act',
  feedback: 'Feedback',
  closing: 'Closes the thread',
};

export function ReplyHeading({ ticket, state }: { ticket: Triaged; state?: string }) {
  const { draft, action, confidence, requestType, warnings, provenance } = ticket;
  return (
    <>
      <div class="line wraps">
        <h3>{draft ? 'Draft' : action === 'ignore' ? 'Needs no reply' : 'Needs a person'}</h3>
        {requestType !== 'other' && <span class="tag">{REQUEST_TYPES[requestType]}</span>}
        {state && <span class="tag">{state}</span>}
        {draft && (
          <span class="hint end">
            {MAKING[draft.mode]} · {percent(confidence)} sure
          </span>
        )}
      </div>
      {[...warnings, ...provenance.degraded].map((what) => (
        <p key={what} class="caution">
          {what}
        </p>
      ))}
    </>
  );
}

export function Reasons({ ticket }: { ticket: Triaged }) {
  return (
    <ul class="reasons">
      {ticket.reasons.toReversed().map((reason) => (
        <li key={reason}>{reason}</li>
      ))}
    </ul>
  );
}

export function HoldingReply({ text }: { text: string }) {
  return (
    <section class="holding" aria-label="Holding reply">
      <h4 class="label">Holding reply</h4>
      <p class="as-typed" dir="auto">
        {text}
      </p>
    </section>
  );
}

export function DraftText({ draft, citing }: { draft: Pick<Draft, 'text' | 'citations'>; citing: Citing }) {
  const withMarks = (line: string) =>
    line.split(/((?<![\w)])\[\d+\])/).map((piece) => {
      const citation = draft.citations.find(({ n }) => piece === `[${n}]`);
      return citation ? <CitationMark n={citation.n} title={citation.title} citing={citing} /> : piece;
    });
  return (
    <div class="draft as-typed" dir="auto">
      {paragraphsOf(draft).map(({ text, n }, at) => (
        <p
          key={at}
          class={n ? `cited ${n === citing.cited ? 'current' : ''}` : undefined}
          onPointerMove={() => n && citing.point(n)}
        >
          {text.split('\n').map((line, index) => (
            <span key={index} class={/^(?:\d+\.|-) /.test(line) ? 'step' : undefined}>
              {withMarks(line)}
            </span>
          ))}
        </p>
      ))}
    </div>
  );
}

export function CitationMark({ n, title, citing }: { n: number; title: string; citing: Citing }) {
  const point = (event: Event) => {
    event.stopPropagation();
    citing.point(n);
  };
  return (
    <button
      type="button"
      class="citation"
      aria-label={`Source ${n}: ${title}`}
      aria-pressed={n === citing.cited}
      onPointerMove={point}
      onFocus={point}
      onClick={(event) => {
        point(event);
        citing.reveal();
      }}
    >
      {n}
    </button>
  );
}
