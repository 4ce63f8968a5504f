import type { Insights } from '../../tickets/reports/insights.js';
import { capitalised, duration, percent, sum } from '../format.js';
import { type BarRow, Bars, sizeOf } from '../parts/bars.js';

const SHOWN = 12;

function Panel({ title, note, rows, empty }: { title: string; note: string; rows: BarRow[]; empty: string }) {
  const hasData = rows.some(sizeOf);
  return (
    <section class="panel">
      <div class="line wraps">
        <h2>{title}</h2>
        {hasData && <span class="hint end">{note}</span>}
      </div>
      {hasData ? <Bars rows={rows.slice(0, SHOWN)} /> : <p class="hint">{empty}</p>}
      {rows.length > SHOWN && <p class="hint">And {rows.length - SHOWN} smaller ones. The CSV has every ticket.</p>}
    </section>
  );
}

const countAndShare = (count: number, share: number) => ({ figure: count.toLocaleString(), share: percent(share) });

export function Categories({ categories }: Pick<Insights, 'categories'>) {
  const rows = categories.map(({ name, drafted, needsHuman }) => ({
    name: name ?? 'Unsure',
    parts: { drafted, needsHuman },
    ...countAndShare(drafted + needsHuman, drafted / (drafted + needsHuman)),
  }));
  return (
    <Panel title="Categories" note="requests, and the share drafted" rows={rows} empty="No requests in this period." />
  );
}

export function Verdicts({ drafts }: Pick<Insights, 'drafts'>) {
  const rows = Object.entries(drafts).map(([verdict, count]) => ({
    name: capitalised(verdict),
    parts: { [verdict]: count },
    ...countAndShare(count, count / sum(Object.values(drafts))),
  }));
  const empty = 'Accept, edit or reject a draft in the inbox, or send a reply, and it counts here.';
  return <Panel title="What became of the drafts" note="once reviewed" rows={rows} empty={empty} />;
}

export function Corrections({ corrections }: Pick<Insights, 'corrections'>) {
  const rows = corrections.map(({ from, to, count }) => ({
    name: `${capitalised(from ?? 'unsure')} → ${capitalised(to)}`,
    parts: { main: count },
    figure: count.toLocaleString(),
  }));
  return <Panel title="Corrections" note="tickets" rows={rows} empty="Nobody has changed a category or a priority." />;
}

export function TimeToDraft({ histogram }: Pick<Insights['secondsToDraft'], 'histogram'>) {
  const rows = histogram.map(({ below, count }, at) => {
    const from = histogram[at - 1]?.below;
    const name = !from
      ? `Under ${duration(below ?? 0)}`
      : below
        ? `${duration(from)} to ${duration(below)}`
        : `Over ${duration(from)}`;
    return { name, parts: { main: count }, figure: count.toLocaleString() };
  });
  return <Panel title="Time to draft" note="the newest drafts" rows={rows} empty="No drafts in this period." />;
}
