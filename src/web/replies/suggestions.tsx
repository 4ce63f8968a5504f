import { useState } from 'preact/hooks';
import { counted } from '../format.js';
import { attempt, tell } from '../parts/notice.js';
import { Await, Empty } from '../parts/states.js';
import { useLoaded } from '../use-loaded.js';
import { repliesApi, type Suggestion } from './api.js';
import { ReplyCard } from './reply-card.js';
import { ReplyForm } from './reply-form.js';

export function Suggestions() {
  const loaded = useLoaded(repliesApi.suggestions, []);
  const [reviewed, setReviewed] = useState<Suggestion | null>(null);
  async function dismiss({ id, title }: Suggestion) {
    await repliesApi.dismiss(id);
    tell(`Dismissed “${title}”`);
  }

  return (
    <div class="scrolls">
      <div class="page">
        <Await loaded={loaded}>
          {({ replies, suggestions }) =>
            suggestions.length === 0 ? (
              <Empty title="Nothing to suggest">
                An answer that your team has given to three customers or more appears here.{' '}
                {replies === 0 && (
                  <>
                    Run <code>firstreply learn</code> with your past tickets.
                  </>
                )}
              </Empty>
            ) : (
              <>
                <p class="soft">
                  Answers that your team has written again and again. None is used until you approve it.
                </p>
                {suggestions.map((suggestion) => (
                  <ReplyCard
                    key={suggestion.id}
                    reply={suggestion}
                    tag={`Would have served ${counted(suggestion.tickets, 'ticket')}`}
                  >
                    <button type="button" onClick={() => setReviewed(suggestion)}>
                      Review
                    </button>
                    <button type="button" class="quiet" onClick={() => attempt(() => dismiss(suggestion))}>
                      Dismiss
                    </button>
                  </ReplyCard>
                ))}
              </>
            )
          }
        </Await>
      </div>
      {reviewed && (
        <ReplyForm
          heading="Review the suggestion"
          action="Approve"
          reply={reviewed}
          onSave={(fields) => repliesApi.approve(reviewed.id, fields)}
          onClose={() => setReviewed(null)}
        >
          Other customers will get these words. Check that they are still true, and that nothing personal is left.
        </ReplyForm>
      )}
    </div>
  );
}
