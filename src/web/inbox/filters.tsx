import type { ListedCategory } from '../../http/routes/categories.js';
import type { Result } from '../../result.js';
import { SearchBox } from '../parts/search-box.js';
import { Tabs } from '../parts/tabs.js';
import { go, linkWith, place } from '../place.js';
import { ACTIONS } from '../ticket/outcome.js';
import { FOLDERS, type Folder } from './folders.js';

const TITLES = Object.fromEntries(Object.entries(FOLDERS).map(([name, { title }]) => [name, title]));

const filterBy = (name: string, value: string) => go(linkWith({ [name]: value, ticket: null }), { replace: true });
const named = (names: (string | null | undefined)[]) =>
  [...new Set(names)].flatMap((name) => (name ? [[name, name]] : []));

export function Filters(props: { folder: Folder; order: string; categories: ListedCategory[]; tickets: Result[] }) {
  const { folder, order, categories, tickets } = props;
  const { action, category, team, text = '' } = place.use().query;
  // A rule can name a team that no category has.
  const teams = named([...categories, ...tickets, { team }].map((it) => it.team).sort());
  return (
    <div class="filters">
      <div class="line">
        <Tabs label="Folders" parameter="show" tabs={TITLES} current={folder} also={{ ticket: null, order: null }} />
        <select class="plain end" aria-label="Order" value={order} onChange={(event) => choose('order', event)}>
          <option value="priority">Priority</option>
          <option value="newest">Newest</option>
        </select>
      </div>
      <SearchBox label="Search tickets" value={text} onSearch={(typed) => filterBy('text', typed)} />
      <div class="line">
        <Choice name="action" label="Action" value={action} options={Object.entries(ACTIONS)} />
        <Choice
          name="category"
          label="Category"
          value={category}
          options={named([...categories.map(({ name }) => name), category])}
        />
        {teams.length > 0 && <Choice name="team" label="Team" value={team} options={teams} />}
      </div>
    </div>
  );
}

const choose = (name: string, event: { currentTarget: HTMLSelectElement }) => filterBy(name, event.currentTarget.value);

function Choice({
  name,
  label,
  value = '',
  options,
}: {
  name: string;
  label: string;
  value?: string;
  options: string[][];
}) {
  return (
    <select class={value ? 'set' : ''} aria-label={label} value={value} onChange={(event) => choose(name, event)}>
      <option value="">{value ? `Any ${name}` : label}</option>
      {options.map(([option, title]) => (
        <option key={option} value={option}>
          {title}
        </option>
      ))}
    </select>
  );
}
