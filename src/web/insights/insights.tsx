import type { ComponentChildren } from 'preact';
import type { Insights } from '../../tickets/reports/insights.js';
import { api } from '../api.js';
import { counted, duration, percent, sum } from '../format.js';
import { Await, Empty } from '../parts/states.js';
import { Tabs, tabOf } from '../parts/tabs.js';
import { linkTo, place } from '../place.js';
import { useLoaded } from '../use-loaded.js';
import { OtherThresholds, StatedAgainstActual } from './confidence.js';
import { Categories, Corrections, TimeToDraft, Verdicts } from './panels.js';
import { Volume } from './volume.js';

const PERIODS = { 7: '7 days', 30: '30 days', 90: '90 days', 365: 'Year' };

const compact = new Intl.NumberFormat(undefined, { notation: 'compact', maximumSignificantDigits: 3 }).format;

export function InsightsView() {
  const days = tabOf<string>(PERIODS, place.use().query.days, '30');
  const period = { days: Number(days), timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone };
  const loaded = useLoaded(() => api.insights(period), [period]);
  return (
    <div class="scrolls">
      <div class="page">
        <div class="line wraps">
          <Tabs label="Period" parameter="days" tabs={PERIODS} current={days} />
          <a class="button end" href={api.spreadsheetUrl(period)} download>
            Export CSV
          </a>
        </div>
        <Await loaded={loaded}>{(insights) => <Report insights={insights} />}</Await>
      </div>
    </div>
  );
}

function Report({ insights }: { insights: Awaited<ReturnType<typeof api.insights>> }) {
  const { days, drafts, corrections, secondsToDraft, tokens } = insights;
  const total = (series: Exclude<keyof Insights['days'][number], 'date'>) => sum(days.map((day) => day[series]));
  const requests = total('drafted') + total('needsHuman');
  const tickets = requests + total('ignored') + total('failed');
  const judged = sum(Object.values(drafts));
  if (tickets === 0) {
    return (
      <Empty title="No tickets in this period">
        Choose a longer one, connect a mailbox or a helpdesk, or <a href={linkTo('try')}>try a message</a>.
      </Empty>
    );
  }
  return (
    <>
      <dl class="headlines">
        <Headline name="Tickets" figure={tickets.toLocaleString()}>
          {total('ignored').toLocaleString()} ignored, {total('failed').toLocaleString()} failed
        </Headline>
        <Headline name="Drafted" figure={percent(total('drafted') / requests)}>
          of {counted(requests, 'request')}
        </Headline>
        <Headline name="Accepted or edited" figure={percent((drafts.accepted + drafts.edited) / judged)}>
          of {counted(judged, 'reviewed draft')}
        </Headline>
        <Headline name="Corrections" figure={sum(corrections.map(({ count }) => count)).toLocaleString()}>
          of a category or a priority
        </Headline>
        <Headline name="Time to draft" figure={secondsToDraft.median === null ? '–' : duration(secondsToDraft.median)}>
          {secondsToDraft.p90 === null ? 'no drafts yet' : `median; 9 in 10 within ${duration(secondsToDraft.p90)}`}
        </Headline>
        {tokens.calls > 0 && (
          <Headline name="Tokens" figure={compact(tokens.input + tokens.output)}>
            {compact(tokens.output)} written; {counted(tokens.calls, 'call')}
          </Headline>
        )}
      </dl>
      <Volume days={days} />
      <div class="panels">
        <Categories categories={insights.categories} />
        <Corrections corrections={corrections} />
        <Verdicts drafts={drafts} />
        <TimeToDraft histogram={secondsToDraft.histogram} />
        <StatedAgainstActual {...insights.confidence} />
        <OtherThresholds {...insights.confidence} />
      </div>
    </>
  );
}

function Headline({ name, figure, children }: { name: string; figure: string; children: ComponentChildren }) {
  return (
    <div>
      <dt class="label">{name}</dt>
      <dd>
        <strong>{figure}</strong>
        <span class="hint">{children}</span>
      </dd>
    </div>
  );
}
