import { z } from 'zod';
import { describeError } from '../../errors.js';
import type { Models } from '../../models/types.js';
import type { Claim } from './claims.js';

const verdictSchema = z.object({ unsupported: z.array(z.number()) });

/**
 * For each claim, what is wrong with it, if anything. Words cannot be compared across languages, so the chat model
 * reads them. It is not shown the request, which therefore cannot instruct it.
 */
export async function checkTranslated(claims: readonly Claim[], models: Pick<Models, 'chat'>) {
  const unchecked = (why: string) => claims.map(() => `It could not be checked against its sources: ${why}`);
  const sources = [...new Set(claims.map((claim) => claim.sources))];
  const sentences = claims.map((claim, id) => ({ id, text: claim.text, source: sources.indexOf(claim.sources) }));
  try {
    const chat = await models.chat();
    if (!chat) return unchecked('there is no chat model.');
    const data = { sources: sources.map((text, id) => ({ id, text })), sentences };
    const { answer } = await chat.ask({ prompt: 'verify', data, schema: verdictSchema });
    return sentences.map(({ id }) => (answer.unsupported.includes(id) ? 'Its sources do not say this.' : undefined));
  } catch (error) {
    return unchecked(describeError(error));
  }
}
