import type { Insights } from '../../tickets/reports/insights.js';
import { shortDate, sum } from '../format.js';
import { Stack, sizeOf } from '../parts/bars.js';

const SERIES = { drafted: 'Drafted', needsHuman: 'Needs a person', ignored: 'Ignored', failed: 'Failed' };
const NAMES = Object.keys(SERIES) as (keyof typeof SERIES)[];
const MAX_COLUMNS = 90;

/** A column for each day, or for each week when there are too many days. The last column ends today. */
function columnsOf(days: Insights['days'], span: number) {
  const ends = days.map((_, at) => at + 1).filter((end) => (days.length - end) % span === 0);
  return ends.map((end) => {
    const own = days.slice(Math.max(0, end - span), end);
    const parts = Object.fromEntries(NAMES.map((name) => [name, sum(own.map((day) => day[name]))]));
    const date = shortDate(own[0]?.date ?? '');
    const counts = NAMES.flatMap((name) => (parts[name] ? `${parts[name]} ${SERIES[name].toLowerCase()}` : []));
    return { date, parts, words: `${span > 1 ? 'Week from ' : ''}${date}: ${counts.join(', ') || 'none'}` };
  });
}

/** The top of the axis: a round number whose half is whole. */
function ceiling(largest: number): number {
  const step = Math.max(2, 2 * 10 ** Math.floor(Math.log10(largest / 4)));
  return Math.ceil(largest / step) * step;
}

export function Volume({ days }: { days: Insights['days'] }) {
  const span = days.length > MAX_COLUMNS ? 7 : 1;
  const columns = columnsOf(days, span);
  const max = ceiling(Math.max(...columns.map(sizeOf)));
  return (
    <section class="panel">
      <div class="line wraps">
        <h2>Tickets by {span > 1 ? 'week' : 'day'}</h2>
        <ul class="legend end">
          {NAMES.map((name) => (
            <li key={name}>
              <span class={`series ${name}`} /> {SERIES[name]}
            </li>
          ))}
        </ul>
      </div>
      <div class="volume">
        <div class="scale hint" aria-hidden>
          {[max, max / 2, 0].map((mark) => (
            <span key={mark}>{mark.toLocaleString()}</span>
          ))}
        </div>
        <ol>
          {columns.map(({ parts, words }, at) => (
            <li key={at} title={words} aria-label={words}>
              <Stack parts={parts} max={max} />
            </li>
          ))}
        </ol>
        <div class="dates hint" aria-hidden>
          {[0, columns.length >> 1, -1].map((at) => (
            <span key={at}>{columns.at(at)?.date}</span>
          ))}
        </div>
      </div>
    </section>
  );
}
