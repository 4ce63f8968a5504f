import { z } from 'zod';
import { words } from './words.js';

export const priorities = ['low', 'normal', 'high', 'urgent'] as const;
export type Priority = (typeof priorities)[number];

const category = z.strictObject({
  name: words.describe('As results, tags and labels show it'),
  description: words.optional().describe("What such tickets are about, in your customers' words"),
  team: words.optional().describe('The team that gets these tickets'),
});
export type Category = z.output<typeof category>;

const categories = z
  .union([z.array(z.union([words, category])), z.record(words, words.nullable())], {
    error: 'Give a list of names, a list of {name, description, team}, or a map of names to descriptions',
  })
  .transform((given): Category[] =>
    Array.isArray(given)
      ? given.map((entry) => (typeof entry === 'string' ? { name: entry } : entry))
      : Object.entries(given).map(([name, description]) => (description ? { name, description } : { name })),
  )
  .superRefine((list, context) => {
    const seen = new Set<string>();
    for (const { name } of list) {
      if (seen.has(name.toLowerCase())) context.addIssue(`"${name}" is listed twice`);
      seen.add(name.toLowerCase());
    }
  });

const anyOf = z.union([words, z.array(words).min(1)]).transform((given) => [given].flat());

const rule = z
  .strictObject({
    sender: anyOf.optional().describe("The sender's address is one of these"),
    domain: anyOf.optional().describe("The sender's domain is one of these, or below it"),
    phrase: anyOf.optional().describe('The subject or text holds one of these, as whole words in any case'),
    category: words.optional().describe('The category to set'),
    priority: z.enum(priorities).optional().describe('The priority to set'),
    team: words.optional().describe('The team to set'),
    needsHuman: z.boolean().optional().describe('Hand the ticket to a person, whatever the articles say'),
  })
  .refine((it) => it.sender || it.domain || it.phrase, 'A rule needs a sender, a domain or a phrase to look for')
  .refine(
    (it) => it.category || it.priority || it.team || it.needsHuman,
    'A rule needs a category, a priority, a team or needsHuman to set',
  );
export type Rule = z.output<typeof rule>;

export const classificationShape = {
  categories: categories
    .default([])
    .describe('Your categories. With none here and none learnt, a built-in set is used'),
  rules: z.array(rule).default([]).describe('What you know for certain. For each field, the first rule to match wins'),
  classification: z
    .strictObject({
      precision: z
        .number()
        .min(0)
        .max(1)
        .default(0.5)
        .describe('Set a category only when at least this sure of it: 0.95 is "only when 95% sure"'),
      fusion: z
        .enum(['weighted', 'combmnz', 'rrf'])
        .default('weighted')
        .describe('How the rankings of the categories become one'),
      enrichment: z
        .enum(['raw', 'pmi'])
        .default('raw')
        .describe("raw: a category's name and description; pmi: also the terms that mark its past tickets"),
    })
    .prefault({}),
};

export type ClassificationSettings = z.output<z.ZodObject<typeof classificationShape>>;
