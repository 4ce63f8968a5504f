import type { Trace } from '../../result.js';
import type { Triaged } from '../api.js';
import { Passages } from '../article/passages.js';
import { capitalised, duration, percent, sum } from '../format.js';
import { Bars } from '../parts/bars.js';
import { Reasons } from './draft.js';

type Search = Trace[number];

const STAGES = [
  { name: 'keywords', title: 'Keywords found', scale: 'BM25, z-score' },
  { name: 'vectors', title: 'Vectors found', scale: 'cosine, z-score' },
  { name: 'reranked', title: 'Reranked', scale: 'log-odds' },
  { name: 'segments', title: 'Segments chosen', scale: 'confidence' },
] as const;

/** How the agent came to its result. A result that was not stored has no trace, only its queries and evidence. */
export function Why({ ticket, trace }: { ticket: Triaged; trace: Trace }) {
  const { categories, evidence, provenance, language, sentiment, team, source } = ticket;
  const { timings, models, tokens, queries } = provenance;
  const spent = tokens.input + tokens.output > 0 && `${tokens.input} in, ${tokens.output} out`;
  const facts = {
    team,
    language,
    sentiment,
    'came from': `${source.channel}, ${source.ref}`,
    ...models,
    tokens: spent,
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and keyboards must reach it
    <section class="why scrolls" aria-label="Why" tabIndex={0}>
      <div class="panels">
        <section>
          <h3 class="label">Reasons</h3>
          <Reasons ticket={ticket} />
          {categories.length > 0 && <h3 class="label">Categories</h3>}
          <Bars
            max={1}
            rows={categories.map(({ name, confidence }) => ({
              name,
              parts: { main: confidence },
              figure: percent(confidence),
            }))}
          />
        </section>
        <section>
          <h3 class="label">Time: {duration(sum(Object.values(timings)) / 1000)}</h3>
          <Bars
            rows={Object.entries(timings).map(([step, ms]) => ({
              name: capitalised(step),
              parts: { main: ms },
              figure: duration(ms / 1000),
            }))}
          />
        </section>
      </div>
      {trace.map((search, at) => (
        <SearchTrace key={at} search={search} cited={ticket.draft?.citations ?? []} />
      ))}
      {trace.length === 0 && queries.length > 0 && (
        <section>
          <h3>The search</h3>
          <Facts facts={queries.map((text) => ['query', text])} />
          <Passages evidence={evidence} />
        </section>
      )}
      <section>
        <h3>Particulars</h3>
        <Facts facts={Object.entries(facts).flatMap(([name, value]) => (value ? [[name, value]] : []))} />
      </section>
    </section>
  );
}

function Facts({ facts }: { facts: [string, string][] }) {
  return (
    <dl class="facts">
      {facts.map(([name, value], at) => (
        <div key={at}>
          <dt>{capitalised(name)}</dt>
          <dd dir="auto">{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function SearchTrace({ search, cited }: { search: Search; cited: { document: string; start: number; end: number }[] }) {
  const isCited = (hit: Search['segments'][number]) =>
    cited.some(({ document, start, end }) => document === hit.document && start < hit.end && end > hit.start);
  return (
    <section>
      <h3>{search.question ? `Searching for “${search.question}”` : 'Searching for the whole request'}</h3>
      <Facts facts={search.queries.map(({ role, text }) => [role, text])} />
      <div class="stages">
        {STAGES.map(({ name, title, scale }) => (
          <div key={name}>
            <h4 class="label">{title}</h4>
            <p class="hint">{search[name].length > 0 ? scale : 'Nothing'}</p>
            <ol>
              {search[name].map((hit, at) => (
                <li
                  key={at}
                  class={isCited(hit) ? 'was-cited' : ''}
                  title={isCited(hit) ? 'The draft cites this' : undefined}
                >
                  <span>
                    {hit.title} <span class="hint">{hit.section !== hit.title && hit.section}</span>
                  </span>
                  <span class="figure">{hit.score.toFixed(2)}</span>
                </li>
              ))}
            </ol>
          </div>
        ))}
      </div>
    </section>
  );
}
