import { html, type Markup } from '../report/markup.js';
import { renderDocument, renderTable } from '../report/page.js';
import type { Metrics, PageParts } from '../report/report.js';
import type { ReplayCase } from './case.js';

interface Replay {
  metrics: Metrics;
  cases: readonly ReplayCase[];
  /** By the document's id. */
  titles: ReadonlyMap<string, string>;
}

const style = html`<style>
body { max-width: 84rem }
.headlines { display: flex; flex-wrap: wrap; gap: 1rem 3rem; margin: 1.5rem 0 }
.headlines b { display: block; font-size: 2rem; line-height: 1.2 } .headlines span { color: var(--soft) }
.advice { color: var(--ink); font-weight: 600; margin-bottom: .5rem }
.tables { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(34rem, 100%), 1fr)); gap: 0 3rem }
td { overflow-wrap: anywhere; vertical-align: top } td.number { white-space: nowrap }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1.5rem; margin: 1rem 0 0 } a { color: inherit }
.sides { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(18rem, 100%), 1fr)); gap: 1rem; margin: .5rem 0 1rem }
h3 { font-size: .85rem; color: var(--soft); margin: 0 0 .25rem } .sides p { font-size: .85rem }
.letter { white-space: pre-wrap; overflow-wrap: anywhere; max-height: 22rem; overflow-y: auto; font-size: .9rem;
  padding: .6rem .8rem; border: 1px solid var(--line); border-radius: 6px }
.held { border-style: dashed; color: var(--soft) }
</style>`;

const OPEN_IN_EACH = 3;
const GROUPS: [title: string, holds: (it: ReplayCase) => boolean][] = [
  ['Drafts that differ from the reply', ({ draft, agrees }) => draft !== null && agrees === false],
  ['Drafts that agree with the reply', ({ draft, agrees }) => draft !== null && agrees === true],
  ['Drafts with no reply to compare', ({ draft, agrees }) => draft !== null && agrees === null],
  ['Left to a person', ({ action }) => action === 'needs_human'],
  ['Ignored', ({ action }) => action === 'ignore'],
];
const HEADLINES = {
  drafted: 'would have had a draft',
  agrees: 'of those agree with what was sent',
  linked_first: 'had the article first, where the reply links one',
  category_right: 'got the team’s category',
};

const percent = (share: number) => `${Math.round(100 * share)}%`;

export function renderReplay(
  { title, notes: [advice = '', ...notes], summary, tables }: PageParts,
  replay: Replay,
): string {
  const headlines = Object.entries(HEADLINES).flatMap(([name, words]) => {
    const share = replay.metrics[name];
    return share === undefined ? [] : html`<div><b>${percent(share)}</b><span>${words}</span></div>`;
  });
  const groups = GROUPS.map(([name, holds], at) => {
    const cases = replay.cases.filter(holds).sort((a, b) => b.confidence - a.confidence);
    return { id: `group-${at}`, name: `${name} (${cases.length})`, cases };
  }).filter(({ cases }) => cases.length > 0);
  const tickets = groups.map(
    ({ id, name, cases }) => html`<h2 id="${id}">${name}</h2>${cases.map((it, at) => renderTicket(it, at, replay))}`,
  );
  return renderDocument(
    title,
    html`${style}<div class="headlines">${headlines}</div>
<p class="advice">${advice}</p>${notes.map((note) => html`<p>${note}</p>`)}
<nav>${groups.map(({ id, name }) => html`<a href="#${id}">${name}</a>`)}</nav>
<div class="tables">${tables.map(renderTable)}</div>
${tickets}${renderTable(summary)}`,
  );
}

function renderTicket(ticket: ReplayCase, place: number, { titles }: Replay): Markup {
  const { id, subject, text, receivedAt, sent, draft, heldBack, confidence, category, expectedCategory } = ticket;
  const fact = (name: string, value: string | null) => (value ? html`<p>${name}: ${value}</p>` : '');
  const named = (documents: string[]) => documents.map((document) => titles.get(document) ?? document).join('; ');
  const letter = (words: string | null, kind = '') =>
    words ? html`<div class="letter ${kind}" tabindex="0">${words}</div>` : '';
  const ours = draft ? 'Our draft' : heldBack ? 'No draft. A lower minConfidence would have given' : 'No draft';
  return html`<details ${place < OPEN_IN_EACH ? 'open' : ''}>
<summary><b>${subject || text.slice(0, 100)}</b> <span>${percent(confidence)} sure · ${[id, receivedAt?.slice(0, 10)].filter(Boolean).join(' · ')}</span></summary>
<div class="sides">
<div><h3>The customer wrote</h3>${letter(text || subject)}</div>
<div><h3>${sent ? 'The team sent' : 'No reply'}</h3>${letter(sent)}
${fact('Links', named(ticket.linked))}${fact('Category', expectedCategory)}</div>
<div><h3>${ours}</h3>${letter(draft)}${letter(heldBack, 'held')}
${fact('Why', ticket.reasons.join(' '))}${fact('Category', expectedCategory && (category ?? 'unsure'))}</div>
</div></details>`;
}
