import { renderChart } from './chart.js';
import { html, type Markup } from './markup.js';
import { type Chart, type EvalCase, formatCell, formatTable, type PageParts, type Table } from './report.js';

/** Enough to see what goes wrong, and few enough for a browser. The JSON holds them all. */
const CASES_SHOWN = 300;
const CASES_OPEN = 5;

const style = html`<style>
:root { color-scheme: light dark; --page: #fff; --ink: #1c2128; --soft: #59636e; --line: #d5dbe1; --bar: #6c9fe0 }
@media (prefers-color-scheme: dark) {
  :root { --page: #14171c; --ink: #e4e8ed; --soft: #9aa4b0; --line: #343b45; --bar: #3f72b8 }
}
body { font: 15px/1.5 system-ui, sans-serif; background: var(--page); color: var(--ink); max-width: 68rem;
  margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem } h2, figcaption { font-size: 1.05rem; font-weight: 600; margin: 1.5rem 0 .5rem }
p, dt, th, summary span { color: var(--soft) } p { margin: .25rem 0 }
section { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: .2rem 1.5rem .2rem 0; border-bottom: 1px solid var(--line) }
.number { text-align: right }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); gap: 0 3rem }
figure { margin: 0 } svg text { fill: var(--ink); font-size: 12px } svg rect { fill: var(--bar) }
svg path { stroke: var(--ink); fill: none } svg .axis { stroke: var(--line) }
details { border-top: 1px solid var(--line); padding: .4rem 0 }
summary { cursor: pointer; white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
dl { display: grid; grid-template-columns: 8rem minmax(0, 1fr); gap: .4rem 1rem; margin: .6rem 0 .6rem 1rem }
dd { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; max-height: 20rem; overflow-y: auto }
</style>`;

export function renderTable(table: Table): Markup {
  const { numeric, cells } = formatTable(table);
  const kind = (i: number) => (numeric[i] ? 'number' : 'text');
  const head = table.columns.map((name, i) => html`<th class="${kind(i)}">${name}</th>`);
  const rows = cells.map((row) => html`<tr>${row.map((cell, i) => html`<td class="${kind(i)}">${cell}</td>`)}</tr>`);
  return html`<section><h2>${table.title}</h2><table><tr>${head}</tr>${rows}</table></section>`;
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return formatCell(value);
  if (Array.isArray(value)) return value.map(describe).join('\n');
  if (typeof value !== 'object') return String(value);
  return Object.entries(value)
    .map(([name, inner]) => `${name}: ${describe(inner)}`)
    .join(' · ');
}

function renderCase({ id, scores, ...details }: EvalCase, place: number): Markup {
  const fields = Object.entries({ ...details, scores }).filter(([, value]) => describe(value) !== '');
  const gist = Object.values(details).find((value) => typeof value === 'string');
  return html`<details ${place < CASES_OPEN ? 'open' : ''}>
<summary><b>${id}</b> <span>${describe(gist).slice(0, 200)}</span></summary>
<dl>${fields.map(([name, value]) => html`<dt>${name}</dt><dd>${describe(value)}</dd>`)}</dl></details>`;
}

interface Page extends PageParts {
  charts: readonly Chart[];
  worstFirst: readonly EvalCase[];
}

export function renderPage({ title, notes, summary, tables, charts, worstFirst }: Page): string {
  const shown = worstFirst.slice(0, CASES_SHOWN);
  const count = shown.length < worstFirst.length ? `${shown.length} of ${worstFirst.length}` : shown.length;
  return renderDocument(
    title,
    html`${notes.map((note) => html`<p>${note}</p>`)}
<div class="charts">${charts.filter(({ bars }) => bars.length > 0).map(renderChart)}</div>
${[summary, ...tables].map(renderTable)}
<h2>Cases, worst first (${count})</h2>${shown.map(renderCase)}`,
  );
}

/** One file with no script and nothing to fetch, so it can be mailed or kept as a CI artifact. */
export function renderDocument(title: string, body: Markup): string {
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>${style}</head><body>
<h1>${title}</h1>${body}
</body></html>
`.source;
}
