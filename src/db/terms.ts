import { type SQL, sql } from 'drizzle-orm';
import { type Queryable, queryRows } from './database.js';

// The stemmers that every Postgres from 15 on has.
// biome-ignore format: a table
const SEARCH_CONFIGS: Record<string, string> = {
  ar: 'arabic', ca: 'catalan', da: 'danish', de: 'german', el: 'greek', en: 'english', es: 'spanish', eu: 'basque',
  fi: 'finnish', fr: 'french', hi: 'hindi', hu: 'hungarian', hy: 'armenian', it: 'italian', lt: 'lithuanian',
  nl: 'dutch', no: 'norwegian', pt: 'portuguese', ro: 'romanian', ru: 'russian', sr: 'serbian', sv: 'swedish',
  ta: 'tamil', tr: 'turkish',
};

// A tsvector holds no more positions than this.
const MAX_WORDS = 16_000;
const MAX_WORD_LENGTH = 48;
const COMPOUND = /[\p{L}\p{M}\p{N}]+(?:[-_.][\p{L}\p{M}\p{N}]+)*/gu;
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー]+/gu;

export function searchConfigFor(language: string | null): string {
  return SEARCH_CONFIGS[language ?? 'en'] ?? 'simple';
}

/**
 * The words that a text is indexed and searched by. Postgres's own parser would keep paths and host names whole,
 * and drop anything in angle brackets. Here `E-4012` gives `e`, `4012` and `e4012`, so that a code matches however
 * it is punctuated, and Chinese and Japanese give pairs of characters.
 */
export function searchWords(text: string): string[] {
  const spaced = text
    .slice(0, MAX_WORDS * 20)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\b[a-z]{2,6}n['’]t\b/g, 'not')
    .replace(/(?<=[a-z])['’](?:ve|ll|re|m|d|s)\b/g, '')
    .replace(UNSPACED_SCRIPT, (run) => ` ${characterPairs([...run]).join(' ')} `);
  const words: string[] = [];
  for (const [compound] of spaced.matchAll(COMPOUND)) {
    const parts = compound.split(/[-_.]/);
    for (const word of parts.length > 1 ? [...parts, parts.join('')] : parts) {
      if (word.length <= MAX_WORD_LENGTH) words.push(word);
    }
  }
  return words.slice(0, MAX_WORDS);
}

const characterPairs = (run: string[]) => (run.length < 2 ? run : run.slice(1).map((next, at) => run[at] + next));

/** The values of a row's `searchConfig`, `terms` and `length` columns. */
export function searchColumns(text: string, language: string | null) {
  const searchConfig = searchConfigFor(language);
  const words = searchWords(text);
  const terms: SQL = sql`to_tsvector(${searchConfig}::regconfig, ${words.join(' ')})`;
  return { searchConfig, terms, length: words.length };
}

/** Each word's stems under the configurations in use. A stop word in any of them has none. */
export async function stemsOf(
  db: Queryable,
  words: readonly string[],
  searchConfigs: readonly string[],
): Promise<Map<string, string[]>> {
  const rows = await queryRows<{ word: string; stems: string[] }>(
    db,
    sql`select word, array_agg(distinct stem) as stems
        from unnest(${sql.param([...new Set(words)])}::text[]) word
        cross join unnest(${sql.param(searchConfigs)}::regconfig[]) config
        left join unnest(tsvector_to_array(to_tsvector(config, word))) stem on true
        group by word having bool_and(stem is not null)`,
  );
  return new Map(rows.map((row) => [row.word, row.stems]));
}

/** SQL for a join on each row's `terms`: whether it holds the stem, and how often. */
export const holdsStem = (terms: SQL, stem: SQL): SQL => sql`${terms} @@ quote_literal(${stem})::tsquery`;
// Counts the positions in `'stem':3A,17A`, which is a third faster than `unnest`. No stem holds a comma.
export const stemFrequency = (terms: SQL, stem: SQL): SQL =>
  sql`cardinality(string_to_array(ts_filter(setweight(${terms}, 'A', array[${stem}]), '{a}')::text, ','))`;
