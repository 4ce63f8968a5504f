import { useState } from 'preact/hooks';
import { counted } from '../format.js';
import { Dialog } from '../parts/dialog.js';
import { attempt, tell } from '../parts/notice.js';
import { SearchBox } from '../parts/search-box.js';
import { Await, Empty } from '../parts/states.js';
import { useLoaded } from '../use-loaded.js';
import { type Reply, repliesApi, WRITTEN_HERE } from './api.js';
import { ReplyCard } from './reply-card.js';
import { ReplyForm } from './reply-form.js';

// A helpdesk may hold thousands, and nobody scrolls through those.
const MAX_SHOWN = 100;

export function SavedReplies() {
  const loaded = useLoaded(repliesApi.list, []);
  const [search, setSearch] = useState('');
  const [isAdding, setAdding] = useState(false);
  const words = search.toLowerCase().split(/\s+/);
  const matches = ({ title, text, useWhen }: Reply) =>
    words.every((word) => `${title} ${text} ${useWhen}`.toLowerCase().includes(word));
  const found = loaded.value?.filter(matches) ?? [];

  return (
    <div class="scrolls">
      <div class="page">
        <div class="line">
          <SearchBox label="Search the saved replies" value={search} onSearch={setSearch} />
          <button type="button" class="end" onClick={() => setAdding(true)}>
            New saved reply
          </button>
        </div>
        <Await loaded={loaded}>
          {(all) =>
            all.length === 0 ? (
              <Empty title="No saved replies yet">
                They are drafted word for word. Write one, approve a suggestion, or run{' '}
                <code>firstreply ingest --replies</code> with your helpdesk's macros.
              </Empty>
            ) : (
              found.slice(0, MAX_SHOWN).map((reply) => <SavedReply key={reply.id} reply={reply} />)
            )
          }
        </Await>
        {search && found.length === 0 && <Empty title="No saved reply matches" />}
        {found.length > MAX_SHOWN && (
          <p class="hint">Search to see the {counted(found.length - MAX_SHOWN, 'other')}.</p>
        )}
      </div>
      {isAdding && (
        <ReplyForm
          heading="New saved reply"
          action="Add the reply"
          onSave={repliesApi.add}
          onClose={() => setAdding(false)}
        />
      )}
    </div>
  );
}

function SavedReply({ reply }: { reply: Reply }) {
  const { id, title, source, collection } = reply;
  const [doing, setDoing] = useState<'editing' | 'removing' | 'reading'>('reading');
  const close = () => setDoing('reading');
  const caveat =
    source !== WRITTEN_HERE && `It comes from ${source}. Change it there too, or the next ingest undoes this.`;
  async function remove() {
    close();
    await repliesApi.remove(id);
    tell(`Removed “${title}”`);
  }

  return (
    <>
      <ReplyCard reply={reply} tag={collection ?? undefined}>
        <button type="button" onClick={() => setDoing('editing')}>
          Edit
        </button>
        <button type="button" onClick={() => setDoing('removing')}>
          Remove
        </button>
      </ReplyCard>
      {doing === 'editing' && (
        <ReplyForm
          heading="Edit the saved reply"
          action="Save"
          reply={reply}
          onSave={(fields) => repliesApi.edit(id, fields)}
          onClose={close}
        >
          {caveat}
        </ReplyForm>
      )}
      {doing === 'removing' && (
        <Dialog title={`Remove “${title}”?`} onClose={close}>
          <p>New drafts will not use it. Earlier drafts stay as they are. {caveat}</p>
          <div class="actions">
            <button type="button" class="danger" onClick={() => attempt(remove)}>
              Remove the reply
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}
