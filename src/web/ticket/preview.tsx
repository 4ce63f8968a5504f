import type { Result } from '../../result.js';
import { Copy } from './copy.js';
import { DraftText, HoldingReply, Reasons, ReplyHeading } from './draft.js';
import { Outcome, PriorityTag } from './outcome.js';
import { Sheet } from './sheet.js';
import { Message } from './thread.js';

/** A result that was not stored, so there is nothing to correct or accept. */
export function Preview({ result, onKeep }: { result: Result; onKeep(): void }) {
  const labels = result.status === 'done' && (
    <div class="line wraps">
      <Outcome ticket={result} />
      <span class="tag">{result.category ?? 'Unsure of the category'}</span>
      <PriorityTag priority={result.priority} />
      {result.team && <span class="hint">For {result.team}</span>}
    </div>
  );
  return (
    <Sheet ticket={result} details={null} labels={labels}>
      {(citing) => (
        <>
          <Message from={result.from} at={result.receivedAt} text={result.text} />
          {result.status === 'failed' && <p class="problem banner">{result.error}</p>}
          {result.status === 'done' && (
            <section class="answer" aria-label="Reply">
              <ReplyHeading ticket={result} />
              {result.draft ? <DraftText draft={result.draft} citing={citing} /> : <Reasons ticket={result} />}
              {result.holdingReply && <HoldingReply text={result.holdingReply} />}
              <div class="actions">
                {result.draft && <Copy text={result.draft.text} />}
                <button type="button" onClick={onKeep}>
                  Add to the inbox
                </button>
              </div>
            </section>
          )}
        </>
      )}
    </Sheet>
  );
}
