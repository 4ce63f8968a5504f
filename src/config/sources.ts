import { z } from 'zod';
import { words } from './words.js';

const source = z
  .strictObject({
    path: words.optional().describe('A file or folder, relative to this file'),
    url: z
      .url({ protocol: /^https?$/, error: 'Give a URL such as https://docs.example.com/help' })
      .optional()
      .describe("A site or sitemap to crawl, or a help center's address"),
    helpCenter: z
      .enum(['zendesk', 'intercom', 'helpscout', 'freshdesk'])
      .optional()
      .describe("Read published articles through this vendor's API"),
    keyEnv: z
      .string()
      .regex(/^[A-Z_][A-Z\d_]*$/, 'Give the name of an environment variable, in capitals')
      .optional()
      .describe("The variable that holds the help center's key"),
    loader: z
      .string()
      .regex(/^[^#]+#\w+$/, 'Give it as "module#ClassName"')
      .optional()
      .describe('A LangChain document loader, as "module#ClassName"'),
    args: z
      .array(z.unknown())
      .optional()
      .describe("The loader's arguments. A string such as $TOKEN is read from the environment"),
    maxPages: z.int().min(1).optional().describe('The most pages that a crawl fetches; by default 2,000'),
    exclude: z.array(words).optional().describe('Paths to leave out of a folder or a crawl; * matches anything'),
    collection: words.optional().describe('The collection that its articles belong to'),
    internal: z.boolean().optional().describe('Its articles inform your team, and are never quoted in a draft'),
    replies: z.boolean().optional().describe('Its path holds saved replies, which are drafted word for word'),
    refreshMinutes: z.number().positive().max(20_160).default(60).describe('How often "serve" reads it again'),
  })
  .refine(
    ({ path, url, helpCenter, loader }) => [path, url ?? helpCenter, loader].filter(Boolean).length === 1,
    'Give one of path, url, helpCenter and loader',
  )
  .refine(
    ({ helpCenter, url }) => url || !(helpCenter === 'zendesk' || helpCenter === 'freshdesk'),
    'Give its url too, such as https://example.zendesk.com or https://example.freshdesk.com',
  );

export type SourceSettings = z.output<typeof source>;

/** A bare path or URL stands for a source with the defaults. */
const expanded = (value: unknown) =>
  typeof value === 'string' ? { [/^https?:\/\//i.test(value) ? 'url' : 'path']: value } : value;

export const sourcesShape = {
  sources: z
    .array(z.union([words.transform(expanded).pipe(source), source]))
    .default([])
    .describe('Where articles come from. "ingest" without a path reads them all, and "serve" keeps them fresh'),
};
