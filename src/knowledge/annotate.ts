import { createHash } from 'node:crypto';
import { eq } from 'drizzle-orm';
import { z } from 'zod';
import type { Queryable } from '../db/database.js';
import { annotations } from '../db/schema/knowledge.js';
import { describeError } from '../errors.js';
import { cut } from '../files/text.js';
import type { ChatModel, ChatRequest } from '../models/types.js';
import type { Article } from './article.js';
import { blocksOf, type NamedSection } from './chunks.js';
import type { Block } from './structure/block.js';

/** What a chat model adds to an article's chunk headers. Null when the model failed. */
export type Annotate = (article: Article) => Promise<{ summary: string; sections: NamedSection[] } | null>;

// Small enough for a local model with a context of 4,000 tokens.
const WINDOW_SIZE = 8000;
// An article this short is one topic; one with a heading this often has its own sections.
const SECTION_SIZE = 2400;
const MIN_MEAN_SECTION = 400;

const summarySchema = z.object({ summary: z.string() });
const sectionsSchema = z.object({ sections: z.array(z.object({ title: z.string(), firstParagraph: z.number() })) });
const oneLine = (text: string, limit: number) => cut(text.replace(/[\s\0]+/g, ' ').trim(), limit);

export function createAnnotator(db: Queryable, chat: ChatModel, warn: (message: string) => void): Annotate {
  async function askOnce<Answer>(request: ChatRequest<Answer>): Promise<Answer> {
    const hash = createHash('sha256')
      .update(JSON.stringify([chat.id, request.prompt, request.data]))
      .digest('base64url');
    const [known] = await db.select().from(annotations).where(eq(annotations.hash, hash));
    if (known) return request.schema.parse(known.answer);
    const { answer } = await chat.ask(request);
    await db.insert(annotations).values({ hash, answer }).onConflictDoNothing();
    return answer;
  }

  async function sectionsOf(title: string, window: Block[]): Promise<NamedSection[]> {
    const paragraphs = window.map(({ text }, number) => ({ number, text }));
    const { sections } = await askOnce({ prompt: 'sections', data: { title, paragraphs }, schema: sectionsSchema });
    // Dozens of tiny sections are a confused answer.
    if (sections.length > 1 && sizeOf(window) / sections.length < MIN_MEAN_SECTION) return [];
    return sections.flatMap(({ title, firstParagraph }) => {
      const first = window[firstParagraph];
      return first && title.trim() ? { title: oneLine(title, 100), start: first.start } : [];
    });
  }

  return async (article) => {
    const { title } = article;
    const windows = windowsOf(blocksOf(article));
    try {
      const opening = (windows[0] ?? []).map(({ text }) => text).join('\n');
      const { summary } = await askOnce({ prompt: 'summary', data: { title, opening }, schema: summarySchema });
      const sections: NamedSection[] = [];
      for (const window of windows.filter(isUnstructured)) sections.push(...(await sectionsOf(title, window)));
      return { summary: oneLine(summary, 200), sections };
    } catch (error) {
      warn(`Articles are indexed without the chat model's summaries until the next ingest: ${describeError(error)}`);
      return null;
    }
  };
}

const sizeOf = (blocks: Block[]) => blocks.reduce((sum, { text }) => sum + text.length, 0);

const isUnstructured = (window: Block[]) =>
  sizeOf(window) / (1 + window.filter(({ kind }) => kind === 'heading').length) > SECTION_SIZE;

function windowsOf(blocks: Block[]): Block[][] {
  const windows: Block[][] = [];
  let room = 0;
  for (const block of blocks) {
    if (block.text.length > room) {
      windows.push([]);
      room = WINDOW_SIZE;
    }
    windows.at(-1)?.push(block);
    room -= block.text.length + 25;
  }
  return windows;
}
