import { z } from 'zod';
import type { Category } from '../../config/classification.js';
import { FirstreplyError } from '../../errors.js';
import type { ChatModel } from '../../models/types.js';
import { distinctiveWords } from '../categories/distinctive-words.js';
import type { ClassifierParts } from '../parts.js';
import { gatherMaterials, type Material, tryDescriptions } from './try-descriptions.js';

interface Attempt {
  guidance: string;
  categories: Category[];
  /** On the held-out examples, from the descriptions alone. NaN when there are none. */
  accuracy: number;
  /** Each mistake, as the right category and the chosen one. */
  mistakes: [string, string][];
}

const SHOWN = 8;
const FIRST_GUIDANCE = 'Write four to six short clauses, each a thing that such a customer says or wants.';

/**
 * Writes each category's description from its examples: by the chat model, or else as the words that mark it. With
 * `rounds`, the model also rewrites its own guidance, and the wording that classifies held-out examples best is kept.
 */
export async function writeDescriptions(parts: ClassifierParts, rounds: number) {
  const [embedder, chat] = [await parts.models.embedder(), await parts.models.chat()];
  if (rounds > 0 && !chat) throw new FirstreplyError('Optimising needs a chat model', 'Set FIRSTREPLY_LLM_MODEL.');
  const materials = await gatherMaterials(parts, embedder);
  const tryOut = async (guidance: string, categories: Category[]) => ({
    guidance,
    categories,
    ...(await tryDescriptions(categories, materials, embedder)),
  });
  const before = await tryOut(
    '',
    materials.map(({ category }) => category),
  );
  const written = async (guidance: string) =>
    tryOut(
      guidance,
      chat ? await askForEach(parts, chat, materials, guidance, before) : fromDistinctiveWords(materials),
    );

  const attempts: Attempt[] = [await written(FIRST_GUIDANCE)];
  for (let round = 0; chat && round < rounds; round++) {
    const tried = attempts.map(({ guidance, accuracy, categories }) => ({
      guidance,
      accuracy,
      sample: categories.slice(0, 3),
    }));
    const schema = z.object({ guidance: z.string().trim().min(10).max(600) });
    const { answer } = await chat.ask({ prompt: 'describe-better', data: { tried }, schema });
    attempts.push(await written(answer.guidance));
    attempts.sort((a, b) => b.accuracy - a.accuracy);
  }
  const [{ categories, accuracy }] = attempts as [Attempt];
  const heldOut = materials.reduce((sum, material) => sum + material.heldOut.length, 0);
  return { categories, by: chat?.id ?? 'pmi', heldOut, accuracy: { before: before.accuracy, after: accuracy } };
}

function fromDistinctiveWords(materials: Material[]): Category[] {
  const words = distinctiveWords(
    materials.map(({ shown }) => shown),
    10,
  );
  return materials.map(({ category }, at) => ({
    ...category,
    description: words[at]?.join(' ') || category.description,
  }));
}

async function askForEach(
  { log }: ClassifierParts,
  chat: ChatModel,
  materials: Material[],
  guidance: string,
  before: Attempt,
) {
  const progress = log.progress('Describing categories');
  const categories: Category[] = [];
  try {
    for (const { category, shown } of materials) {
      const confusedWith = materials
        .filter((other) => other.category !== category)
        .filter((other) =>
          before.mistakes.some((pair) => pair.includes(category.name) && pair.includes(other.category.name)),
        )
        .slice(0, 3)
        .map((other) => ({ name: other.category.name, examples: other.shown.slice(0, 2) }));
      const data = {
        name: category.name,
        description: category.description,
        examples: shown.slice(0, SHOWN),
        confusedWith,
      };
      const schema = z.object({ description: z.string().trim().min(1).max(1000) });
      const asked = shown.length > 0 && (await chat.ask({ prompt: 'describe', slots: { guidance }, data, schema }));
      progress.update(categories.push({ ...category, ...(asked ? asked.answer : {}) }), materials.length);
    }
  } finally {
    progress.finish();
  }
  return categories;
}
