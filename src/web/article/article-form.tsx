import { api } from '../api.js';
import { Dialog } from '../parts/dialog.js';
import { fieldsOf, submitOnControlEnter, useSubmission } from '../parts/form.js';
import { tell } from '../parts/notice.js';
import { FormError } from '../parts/states.js';

export interface Outline {
  title: string;
  text: string;
}

/** With a random ending, so that a new article never replaces another of the same title. */
function idFor(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...words.slice(0, 8), Math.random().toString(36).slice(2, 7)].join('-');
}

export function ArticleForm({ outline, onClose }: { outline: Outline; onClose(): void }) {
  const { submit, error, isBusy } = useSubmission();
  function save(event: SubmitEvent) {
    const { title = '', text = '', internal } = fieldsOf(event);
    if (isBusy) return;
    submit(async () => {
      await api.putArticle(idFor(title), { title, text }, Boolean(internal));
      tell(`Added “${title}” to the articles`);
      onClose();
    });
  }

  return (
    <Dialog title="New article" onClose={onClose}>
      <form onSubmit={save} onKeyDown={submitOnControlEnter}>
        <label>
          Title
          <input name="title" required defaultValue={outline.title} placeholder="The question, as customers ask it" />
        </label>
        <label>
          Text
          <textarea name="text" rows={12} required defaultValue={outline.text} placeholder="Markdown or plain text" />
        </label>
        <p class="hint">Drafts will quote this to other customers. Take out names, sums and anything else personal.</p>
        <FormError message={error} />
        <div class="actions">
          <button type="submit" class="primary" disabled={isBusy}>
            Add the article
          </button>
          <label class="check">
            <input type="checkbox" name="internal" /> Internal: never quote it
          </label>
        </div>
      </form>
    </Dialog>
  );
}
