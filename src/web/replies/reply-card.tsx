import type { ComponentChildren } from 'preact';
import type { GivenReply } from '../../http/routes/replies.js';
import { placeholdersIn } from '../../knowledge/replies/placeholders.js';

/** A saved reply or a suggestion, in full, with its placeholders marked. The children are what can be done with it. */
export function ReplyCard({ reply, tag, children }: { reply: GivenReply; tag?: string; children: ComponentChildren }) {
  const { title, text, useWhen } = reply;
  const placeholders = placeholdersIn(text);
  return (
    <section class="panel" aria-label={title}>
      <div class="line wraps">
        <h2 dir="auto">{title}</h2>
        {tag && <span class="tag">{tag}</span>}
        <div class="line end">{children}</div>
      </div>
      <p class="as-typed" dir="auto">
        {placeholders.flatMap(({ start, written }, at) => [
          text.slice(placeholders[at - 1]?.end ?? 0, start),
          <mark key={start}>{written}</mark>,
        ])}
        {text.slice(placeholders.at(-1)?.end ?? 0)}
      </p>
      {useWhen && (
        <p class="hint" dir="auto">
          Use when: {useWhen.split('\n').join(' · ')}
        </p>
      )}
    </section>
  );
}
