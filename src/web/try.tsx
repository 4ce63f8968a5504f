import { useRef, useState } from 'preact/hooks';
import type { MessageFields } from '../messages/message.js';
import type { Result } from '../result.js';
import { api } from './api.js';
import { FileButton, useFileDrop } from './parts/files.js';
import { fieldsOf, submitOnControlEnter, useSubmission } from './parts/form.js';
import { attempt } from './parts/notice.js';
import { Empty, FormError, Loading } from './parts/states.js';
import { go, linkTo } from './place.js';
import { Preview } from './ticket/preview.js';

type Message = File | MessageFields;

/** Pasted mail begins with its headers, and names a sender among them. */
const isWholeMail = (text: string) =>
  /^(?:[\w-]+:.*\r?\n(?:[ \t].*\r?\n)*){2,}\r?\n/.test(text) && /^From:/im.test(text);

async function messageIn(file: File): Promise<Message> {
  if (!/\.(?:eml|txt)$|^[^.]*$/i.test(file.name))
    throw new Error(`${file.name} is not mail. Save the message as .eml.`);
  if (!/\.txt$/i.test(file.name)) return file;
  const text = await file.text();
  return isWholeMail(text) ? file : { text };
}

export function Try() {
  const [tried, setTried] = useState<{ message: Message; result: Result }>();
  const { submit, error, isBusy } = useSubmission();
  const outcome = useRef<HTMLDivElement>(null);

  const run = (read: () => Message | Promise<Message>) =>
    submit(async () => {
      const message = await read();
      setTried(undefined);
      setTried({ message, result: await api.preview(message) });
      requestAnimationFrame(() => outcome.current?.scrollIntoView({ block: 'nearest' }));
    });
  const tryFile = ([file]: File[]) => file && run(() => messageIn(file));
  const isDragging = useFileDrop(tryFile);
  const keep = (message: Message) =>
    attempt(async () => go(linkTo('inbox', { ticket: (await api.triage(message)).id })));

  function tryFields(event: SubmitEvent) {
    const { subject, from, text = '' } = fieldsOf(event);
    run(() => (isWholeMail(text) ? new File([text], 'pasted.eml') : { subject, from, text }));
  }

  return (
    <div class="split try">
      <form class={`side ${isDragging ? 'dropping' : ''}`} onSubmit={tryFields} onKeyDown={submitOnControlEnter}>
        <label>
          From
          <input name="from" placeholder="Optional" autocomplete="off" />
        </label>
        <label>
          Subject
          <input name="subject" placeholder="Optional" autocomplete="off" />
        </label>
        <label>
          Message
          <textarea name="text" rows={12} required placeholder="Paste a message, or drop an .eml file here" />
        </label>
        <FormError message={error} />
        <div class="actions">
          <button type="submit" class="primary" disabled={isBusy}>
            Triage
          </button>
          <FileButton accept=".eml,.txt,message/rfc822" onFiles={tryFile}>
            Open an .eml file
          </FileButton>
        </div>
      </form>
      <div class="detail" ref={outcome}>
        {isBusy && <Loading>Reading the message and searching the articles…</Loading>}
        {!isBusy && tried && <Preview result={tried.result} onKeep={() => keep(tried.message)} />}
        {!isBusy && !tried && (
          <Empty title="See what a message would get">
            Its category, its priority, and a draft with its sources. Nothing is stored or delivered.
          </Empty>
        )}
      </div>
    </div>
  );
}
