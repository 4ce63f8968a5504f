import { useLayoutEffect, useRef } from 'preact/hooks';
import { fieldsOf, submitOnControlEnter } from '../parts/form.js';

/** What has been typed, by ticket, so that a look at another ticket loses none of it. */
export const unsaved = new Map<string, string>();
addEventListener('beforeunload', (event) => unsaved.size > 0 && event.preventDefault());

/** A passage that waits to go into the reply. */
export interface Insertion {
  text: string;
  onDone(): void;
}

interface Props {
  id: string;
  text: string;
  insertion?: Insertion;
  onSave(text: string): void;
  onCancel(): void;
}

/** At the caret, with an empty line on either side. */
function insertParagraph(field: HTMLTextAreaElement, text: string): void {
  const [before, after] = [
    field.value.slice(0, field.selectionEnd).trimEnd(),
    field.value.slice(field.selectionEnd).trimStart(),
  ];
  const upToCaret = before ? `${before}\n\n${text}` : text;
  field.value = after ? `${upToCaret}\n\n${after}` : upToCaret;
  field.setSelectionRange(upToCaret.length, upToCaret.length);
  field.focus();
}

export function Editor({ id, text, insertion, onSave, onCancel }: Props) {
  const field = useRef<HTMLTextAreaElement>(null);
  // Not on coming back to a ticket, when the next key is meant for the list.
  useLayoutEffect(() => {
    if (!unsaved.has(id)) field.current?.focus();
  }, []);

  useLayoutEffect(() => {
    if (!insertion || !field.current) return;
    insertParagraph(field.current, insertion.text);
    unsaved.set(id, field.current.value);
    insertion.onDone();
  }, [insertion?.text]);

  function cancel() {
    unsaved.delete(id);
    onCancel();
  }
  function onKeyDown(event: KeyboardEvent) {
    submitOnControlEnter(event);
    if (event.key !== 'Escape') return;
    if (unsaved.has(id)) field.current?.blur();
    else cancel();
  }

  return (
    <form onSubmit={(event) => onSave(fieldsOf(event).text ?? '')} onKeyDown={onKeyDown}>
      <textarea
        ref={field}
        name="text"
        aria-label="Your reply"
        dir="auto"
        rows={text ? 16 : 8}
        required
        defaultValue={unsaved.get(id) ?? text}
        onInput={(event) => unsaved.set(id, event.currentTarget.value)}
      />
      <div class="actions">
        <button type="submit" class="primary">
          Save <kbd aria-hidden>ctrl enter</kbd>
        </button>
        <button type="button" onClick={cancel}>
          Discard changes
        </button>
        <span class="hint end">Saving sends nothing.</span>
      </div>
    </form>
  );
}
