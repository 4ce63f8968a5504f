import { z } from 'zod';
import type { ChatModel } from '../../models/types.js';
import type { Snapshot } from '../examples/current-model.js';
import type { Ranked } from '../model/calibration.js';
import type { Precedent } from './corrections.js';

const CLEAR = 0.75;
const CONTENDERS = 5;
const EXAMPLES_SHOWN = 3;
const REQUEST_CHARACTERS = 3000;
// A chat model's choice cannot be calibrated, so it never counts as surer than this.
const TRUST = 0.8;

export const isCloseCall = (ranked: Ranked[]) => ranked.length > 1 && (ranked[0]?.confidence ?? 0) < CLEAR;

/** Lets the chat model choose among the leading categories. `chosen` is null when it finds that none fits. */
export async function settleCloseCall(
  chat: ChatModel,
  { categories }: Snapshot,
  call: { text: string; ranked: Ranked[]; precedents: Precedent[] },
) {
  const contenders = call.ranked.slice(0, CONTENDERS).map(({ label }) => ({
    label,
    name: categories.get(label)?.name ?? label,
    description: categories.get(label)?.description,
    examples: call.precedents.flatMap((it) => (it.label === label ? it.excerpt : [])).slice(0, EXAMPLES_SHOWN),
  }));
  const { answer, tokens } = await chat.ask({
    prompt: 'classify',
    data: {
      request: call.text.slice(0, REQUEST_CHARACTERS),
      categories: contenders.map(({ label, ...shown }) => shown),
    },
    schema: z.object({ category: z.enum(contenders.map(({ name }) => name)).nullable() }),
  });
  const chosen = contenders.find(({ name }) => name === answer.category)?.label ?? null;
  const others = call.ranked.flatMap(({ label, confidence }) =>
    label === chosen ? [] : { label, confidence: confidence * (1 - TRUST) },
  );
  return { chosen, tokens, ranked: chosen === null ? others : [{ label: chosen, confidence: TRUST }, ...others] };
}
