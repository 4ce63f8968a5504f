import type { ComponentChildren } from 'preact';
import type { GivenReply } from '../../http/routes/replies.js';
import { Dialog } from '../parts/dialog.js';
import { fieldsOf, submitOnControlEnter, useSubmission } from '../parts/form.js';
import { tell } from '../parts/notice.js';
import { FormError } from '../parts/states.js';

interface Props {
  heading: string;
  action: string;
  reply?: GivenReply;
  /** What to know before saving. */
  children?: ComponentChildren;
  onSave(reply: GivenReply): Promise<unknown>;
  onClose(): void;
}

export function ReplyForm({ heading, action, reply, children, onSave, onClose }: Props) {
  const { submit, error, isBusy } = useSubmission();
  function save(event: SubmitEvent) {
    const { title = '', text = '', useWhen = '' } = fieldsOf(event);
    if (isBusy) return;
    submit(async () => {
      await onSave({ title, text, useWhen });
      tell(`Saved “${title}”`);
      onClose();
    });
  }

  return (
    <Dialog title={heading} onClose={onClose}>
      <form onSubmit={save} onKeyDown={submitOnControlEnter}>
        {children && <p class="caution">{children}</p>}
        <label>
          Title
          <input
            name="title"
            required
            defaultValue={reply?.title}
            placeholder="What it answers. Customers never see this"
          />
        </label>
        <label>
          Reply
          <textarea name="text" rows={9} dir="auto" required defaultValue={reply?.text} />
        </label>
        <p class="hint">
          It is drafted word for word. <code>{'{{customer.first_name}}'}</code> is filled in, and a placeholder such as{' '}
          <code>[order number]</code> gets a warning.
        </p>
        <label>
          Use when customers write
          <textarea
            name="useWhen"
            rows={3}
            dir="auto"
            defaultValue={reply?.useWhen}
            placeholder="A few requests in their words, one on a line"
          />
        </label>
        <FormError message={error} />
        <div class="actions">
          <button type="submit" class="primary" disabled={isBusy}>
            {action}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
