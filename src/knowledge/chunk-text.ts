import { type Block, withoutAddresses } from './structure/block.js';

/** Says where a chunk stands, since "Click Save" means little without "Changing your password". */
export const contextualHeader = (title: string, headings: string[], summary?: string) =>
  [[title, ...headings].join(' > ').slice(0, 400), summary].filter(Boolean).join('\n');

/** What the models and the keyword index read of a chunk. */
export function passageOf({ header, blocks }: { header: string; blocks: Block[] }): string {
  const body = header ? blocks.slice(blocks.findIndex(({ kind }) => kind !== 'heading')) : blocks;
  return withoutAddresses([header, ...body.map(({ text }) => text)].join('\n').trim());
}
