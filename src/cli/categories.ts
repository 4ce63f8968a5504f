import type { Command } from 'commander';
import { stringify } from 'yaml';
import type { App } from '../app.js';
import { categoryKey } from '../classify/categories/known.js';
import { mergeCategory, suggestMerges } from '../classify/discover/merges.js';
import { suggestCategories } from '../classify/discover/suggest.js';
import { writeDescriptions } from '../classify/learn/write-descriptions.js';
import { withApp } from './context.js';
import { indent, paint, print, printable, printJson } from './terminal.js';

const partsOf = ({ database, models, settings, log }: App) => ({ db: database.db, models, settings, log });
const yamlEntry = (category: object) => stringify([category], { lineWidth: 0 }).trimEnd().replace(/^/gm, '  ');
const shellWord = (word: string) => (/^\w[\w-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

export async function list(command: Command): Promise<void> {
  const categories = await withApp(command, ({ classifier }) => classifier.categories());
  if (command.opts().json) return printJson({ categories });
  for (const { name, description, team, examples } of categories) {
    const details = [`${examples.toLocaleString('en')} example${examples === 1 ? '' : 's'}`, team && `team ${team}`];
    print(`${paint('bold', printable(name))}  ${paint('dim', details.filter(Boolean).join(', '))}`);
    if (description) print(indent(description, '  '));
  }
}

export async function suggest(command: Command, files: string[]): Promise<void> {
  const found = await withApp(command, async (app) => ({
    ...(await suggestCategories(partsOf(app), files)),
    merges: await suggestMerges(partsOf(app)),
  }));
  if (command.opts().json) return printJson(found);
  const { tickets, categories, merges } = found;
  if (tickets === 0) print('# No ticket is without a category. To group those of a file, name it.');
  else if (categories.length === 0) print(`# No two of these ${tickets} tickets are alike enough to make a category.`);
  else print(`# From ${tickets} tickets. Rename them as you like, and paste them into firstreply.yaml.\ncategories:`);
  for (const { name, description, size, examples } of categories) {
    print(printable([`  # ${size} tickets, such as:`, ...examples].join('\n  #   ')));
    print(printable(yamlEntry({ name, description })));
  }
  for (const { from, into, reason } of merges) {
    const lines = [
      `"${from}" and "${into}" may be one: ${reason}. To merge them:`,
      `  firstreply categories merge ${shellWord(from)} ${shellWord(into)}`,
    ];
    print(printable(lines.join('\n')).replace(/^/gm, '# '));
  }
}

export async function describe(command: Command): Promise<void> {
  const { json, optimise = 0 } = command.opts<{ json?: boolean; optimise?: number }>();
  const written = await withApp(command, (app) => writeDescriptions(partsOf(app), optimise));
  if (json) return printJson(written);
  const { categories, by, heldOut, accuracy } = written;
  const percent = (share: number) => `${Math.round(share * 100)}%`;
  print(
    by === 'pmi' ? '# The words that mark each category. A chat model would write sentences.' : `# Written by ${by}.`,
  );
  if (heldOut > 0) {
    const change = `${percent(accuracy.before)} as they are now, ${percent(accuracy.after)} with these`;
    print(`# Names and descriptions alone, on ${heldOut} held-out tickets: ${change}.`);
  }
  print(printable(['categories:', ...categories.map(yamlEntry)].join('\n')));
}

export async function merge(command: Command, from: string, into: string): Promise<void> {
  const moved = await withApp(command, async (app) => {
    if (app.settings.categories.some(({ name }) => categoryKey(name) === categoryKey(from))) {
      app.log.warn(`"${from}" is also in the config, and stays a category until you remove it there.`);
    }
    return mergeCategory(partsOf(app), from, into);
  });
  if (command.opts().json) printJson({ from, into, moved });
  else print(printable(`Moved ${moved} example${moved === 1 ? '' : 's'} from "${from}" to "${into}".`));
}
