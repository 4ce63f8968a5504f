import { z } from 'zod';
import { FirstreplyError } from '../../src/errors.js';
import type { Judgements } from '../metrics/ranking.js';

const text = z
  .union([z.string(), z.number(), z.boolean()], 'Give plain text')
  .transform((value) => String(value).trim());

/** In a spreadsheet's cell, items stand on lines of their own or between semicolons. */
const list = z
  .union([z.array(text), text.transform((cell) => cell.split(/\s*[\n;|]\s*/))], 'Give a list of texts')
  .transform((items) => items.filter(Boolean));

const flag = text.pipe(
  z.stringbool({ truthy: ['true', 'yes', 'y', '1', 'x'], falsy: ['false', 'no', 'n', '0'], error: 'Write yes or no' }),
);

/** A phrase may name the article that it is from, which is of no use in finding it. */
const keyPhrases = z.union(
  [z.array(z.object({ words: text })).transform((items) => items.map(({ words }) => words)), list],
  'Give a list of texts',
);

const rating = z.coerce.number('Give a number').optional();

const rowSchema = z.object({
  id: text.optional(),
  subject: text.default(''),
  query: text.default(''),
  gt_answer: text.default(''),
  rubric: z.union([text, z.array(text).transform((lines) => lines.join('\n'))], 'Give plain text').default(''),
  must_say: list.default([]),
  must_not_say: list.default([]),
  sources: list.default([]),
  key_phrases: keyPhrases.default([]),
  category: text.optional(),
  unanswerable: flag.default(false),
  answerable: flag.default(true),
  answer_in_corpus: flag.default(true),
  model_answer: text.optional(),
  passages: z.union([z.array(text), text.transform((one) => [one])], 'Give a list of texts').optional(),
  completeness: rating,
  faithfulness: rating,
});

const ALIASES = {
  query: ['question', 'text', 'message'],
  gt_answer: ['answer', 'reference', 'reference_answer', 'expected_answer'],
  sources: ['source', 'expected_source', 'expected_sources'],
  category: ['expected_category'],
};

const bare = (name: string) => name.toLowerCase().replace(/[\s_-]/g, '');

const spellings = [
  ...Object.keys(rowSchema.shape).map((field) => [field, field] as const),
  ...Object.entries(ALIASES).flatMap(([field, names]) => names.map((name) => [name, field] as const)),
];
const FIELDS = new Map(spellings.map(([name, field]) => [bare(name), field]));

export const COLUMNS = spellings.map(([name]) => name);

/** `Must say`, `must_say` and `mustSay` are one field. */
export const fieldFor = (name: string): string | undefined => FIELDS.get(bare(name));

export interface Question {
  id: string;
  subject: string;
  text: string;
  reference: string;
  rubric: string;
  mustSay: string[];
  mustNotSay: string[];
  /** The articles that answer it. Empty when they are not known. */
  sources: Judgements;
  /** Alternatives: a text that holds any one of them answers the question. */
  keyPhrases: string[];
  category?: string;
  answerable: boolean;
  /** False when the articles lack the reference's words, so that no draft could be held to it. */
  referenceInArticles: boolean;
  /** Another system's answer, the passages that it was written from, and people's ratings of it from 1 to 4. */
  given: { answer?: string; passages?: string[]; completeness?: number; faithfulness?: number };
}

export interface Row {
  /** Where it stands, for an error message. */
  place: string;
  value: unknown;
}

function fieldsOf({ place, value }: Row): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new FirstreplyError(`${place} is not a question`, 'Give each one named fields, such as query and gt_answer.');
  }
  const fields: Record<string, unknown> = {};
  for (const [name, content] of Object.entries(value)) {
    const field = fieldFor(name);
    // An empty answer is still an answer; any other empty field is one that was left out.
    if (!field || (field !== 'model_answer' && (content === null || content === ''))) continue;
    if (field in fields) throw new FirstreplyError(`${place} gives ${field} twice, once as "${name}"`, 'Remove one.');
    fields[field] = content ?? '';
  }
  return fields;
}

export function toQuestion(row: Row, index: number): Question {
  const parsed = rowSchema.safeParse(fieldsOf(row));
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new FirstreplyError(`${row.place}: ${String(issue?.path[0])} is not valid`, `${issue?.message}.`);
  }
  const { data } = parsed;
  if (!data.query && !data.subject) {
    throw new FirstreplyError(`${row.place} has no question`, 'Put it in a field named query or question.');
  }
  const { model_answer: answer, passages, completeness, faithfulness } = data;
  return {
    id: data.id ?? String(index + 1),
    subject: data.subject,
    text: data.query,
    reference: data.gt_answer,
    rubric: data.rubric,
    mustSay: data.must_say,
    mustNotSay: data.must_not_say,
    sources: new Map(data.sources.map((source) => [source, 1])),
    keyPhrases: data.key_phrases,
    category: data.category,
    answerable: data.answerable && !data.unanswerable,
    referenceInArticles: data.answer_in_corpus,
    given: { answer, passages, completeness, faithfulness },
  };
}

export const wholeText = ({ subject, text }: Question): string => [subject, text].filter(Boolean).join('\n');
