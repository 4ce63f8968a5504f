import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Feedback } from '../../tickets/types.js';
import { api, type TicketDetails, type Triaged } from '../api.js';
import { ArticleForm } from '../article/article-form.js';
import { outlineFrom } from '../article/outline.js';
import { capitalised } from '../format.js';
import { KeyButton } from '../parts/key-button.js';
import { attempt, tell } from '../parts/notice.js';
import { go, linkWith } from '../place.js';
import { Copy } from './copy.js';
import { type Citing, DraftText, HoldingReply, Reasons, ReplyHeading } from './draft.js';
import { Editor, type Insertion, unsaved } from './editor.js';

interface Props {
  ticket: Triaged;
  details?: TicketDetails;
  citing: Citing;
  insertion?: Insertion;
  onHandled(): void;
}

/** The draft or the reason for its absence, and all that a person can do about it. */
export function Reply({ ticket, details, citing, insertion, onHandled }: Props) {
  const { id, draft } = ticket;
  const [mode, setMode] = useState<'read' | 'edit' | 'promote'>(unsaved.has(id) ? 'edit' : 'read');
  const isSending = useRef(false);
  const { draft: verdict, text: edited } = details?.feedback ?? {};
  const isHandled = Boolean(details?.handledAt);
  const text = edited ?? draft?.text;
  const best = edited ?? details?.replies[0]?.text ?? draft?.text;

  const holding = text || isHandled ? null : ticket.holdingReply;
  useLayoutEffect(() => {
    if (insertion) setMode('edit');
  }, [insertion?.text]);

  function editHolding() {
    unsaved.set(id, holding ?? '');
    setMode('edit');
  }
  async function conclude(feedback: Feedback, said: string) {
    if (isSending.current) return;
    isSending.current = true;
    const here = linkWith({ ticket: id });
    await attempt(async () => {
      await api.feedback(id, feedback);
      unsaved.delete(id);
      setMode('read');
      const isNews = !isHandled && feedback.handled !== false;
      tell(said, isNews ? () => api.feedback(id, { handled: false }).then(() => go(here)) : undefined);
      // An edited reply stays on show, since it has yet to be copied to wherever it is sent from.
      if (isNews && feedback.draft !== 'edited') onHandled();
    });
    isSending.current = false;
  }
  const save = (written: string) =>
    written === draft?.text
      ? conclude({ draft: 'accepted' }, 'Draft accepted')
      : conclude({ draft: 'edited', text: written }, 'Reply saved');

  return (
    <section class="answer" aria-label="Reply">
      <ReplyHeading ticket={ticket} state={draft && verdict ? capitalised(verdict) : isHandled ? 'Done' : undefined} />
      {!draft && <Reasons ticket={ticket} />}
      {mode === 'edit' ? (
        <Editor id={id} text={text ?? ''} insertion={insertion} onSave={save} onCancel={() => setMode('read')} />
      ) : (
        <>
          {text && <DraftText draft={{ text, citations: draft?.citations ?? [] }} citing={citing} />}
          {holding && <HoldingReply text={holding} />}
          <div class="actions">
            {draft && !verdict && (
              <KeyButton shortcut="a" class="primary" onPress={() => conclude({ draft: 'accepted' }, 'Draft accepted')}>
                Accept
              </KeyButton>
            )}
            <KeyButton
              shortcut="e"
              class={text || ticket.action === 'ignore' ? '' : 'primary'}
              onPress={() => setMode('edit')}
            >
              {text ? 'Edit' : 'Write a reply'}
            </KeyButton>
            {holding && (
              <button type="button" onClick={editHolding}>
                Use the holding reply
              </button>
            )}
            {(text || holding) && <Copy text={text || holding || ''} />}
            {draft && !verdict && (
              <KeyButton shortcut="r" onPress={() => conclude({ draft: 'rejected' }, 'Draft rejected')}>
                Reject
              </KeyButton>
            )}
            {!draft && !isHandled && ticket.action !== 'ignore' && (
              <KeyButton shortcut="d" onPress={() => conclude({ handled: true }, 'Marked as done')}>
                Mark as done
              </KeyButton>
            )}
            {isHandled && (
              <button type="button" onClick={() => conclude({ handled: false }, 'Reopened')}>
                Reopen
              </button>
            )}
            {best && (
              <KeyButton shortcut="p" class="quiet end" onPress={() => setMode('promote')}>
                Promote
              </KeyButton>
            )}
          </div>
        </>
      )}
      {mode === 'promote' && (
        <ArticleForm outline={outlineFrom(ticket.subject, best ?? '')} onClose={() => setMode('read')} />
      )}
    </section>
  );
}
