import type { Result } from '../../result.js';
import { age, dateAndTime, subjectOf } from '../format.js';
import { ListRow } from '../parts/list-row.js';
import { linkWith } from '../place.js';
import { Outcome, PriorityTag } from '../ticket/outcome.js';

export function Row({ ticket, isSelected }: { ticket: Result; isSelected: boolean }) {
  const { id, from, text, receivedAt, priority, category } = ticket;
  return (
    <ListRow href={linkWith({ ticket: id })} isSelected={isSelected}>
      <span class="line">
        <strong class="clipped" dir="auto">
          {subjectOf(ticket)}
        </strong>
        {(priority === 'urgent' || priority === 'high') && <PriorityTag priority={priority} />}
        <time class="hint end" dateTime={receivedAt} title={dateAndTime(receivedAt)}>
          {age(receivedAt)}
        </time>
      </span>
      <span class="clipped soft" dir="auto">
        {withoutGreeting(text).slice(0, 160)}
      </span>
      <span class="line hint">
        <Outcome ticket={ticket} />
        <span class="clipped">{[category, from].filter(Boolean).join(' · ')}</span>
      </span>
    </ListRow>
  );
}

const withoutGreeting = (text: string) => text.replace(/^[^\n]{0,30},\s*\n(?=\s*\S)/, '');
