import { z } from 'zod';
import type { ModelSettings } from '../config/models.js';
import { describeError } from '../errors.js';
import type { ChatModel, Embedder, ModelRole, Models, Reranker } from './types.js';

export interface ModelCheck {
  name: string;
  ok: boolean;
  /** What was found and, when it is not ok, the fix. */
  detail: string;
}

const question = 'How do I reset my password?';
const passages = ['If you forgot your password, choose Reset on the sign-in page.', 'Parcels leave us on Mondays.'];

/** Tries each model on a question whose answer is known. A model that is switched off is ok. */
export async function checkModels(models: Models, settings: ModelSettings): Promise<ModelCheck[]> {
  async function check<Model>(
    role: ModelRole,
    model: Model | null,
    whenOff: string,
    test: (it: Model) => Promise<string>,
  ) {
    const name = role === 'chat' ? 'chat model' : role;
    const problem = models.problem?.(role);
    if (!model) return { name, ok: !problem, detail: problem ?? whenOff };
    return test(model).then(
      (detail) => ({ name, ok: true, detail }),
      (error) => ({ name, ok: false, detail: describeError(error) }),
    );
  }

  const noReranker = settings.reranker ? 'off' : 'off, which is the default beside this embedder';
  const reader = await models.reader();
  return [
    await check('embedder', await models.embedder(), 'off: search is by keywords alone', tryEmbedder),
    await check('reranker', await models.reranker(), noReranker, tryCrossEncoder('reranker')),
    await check('chat', await models.chat(), 'none named: drafts quote the articles', tryChat),
    ...(reader || models.problem?.('reader') ? [await check('reader', reader, 'off', tryCrossEncoder('reader'))] : []),
  ];
}

async function tryEmbedder(model: Embedder): Promise<string> {
  const [query = new Float32Array()] = await model.embed([question], 'query');
  const vectors = await model.embed(passages, 'passage');
  const similarities = vectors.map((vector) => vector.reduce((sum, value, i) => sum + value * (query[i] ?? 0), 0));
  requireAnswerFirst(similarities, model.id, 'embedder');
  return `${model.id}, ${query.length} dimensions${runtimeNote(model)}`;
}

const tryCrossEncoder = (role: ModelRole) => async (model: Reranker) => {
  requireAnswerFirst(await model.score(question, passages), model.id, role);
  return `${model.id}${runtimeNote(model)}`;
};

async function tryChat(model: ChatModel): Promise<string> {
  const schema = z.object({ topic: z.enum(['account', 'shipping']) });
  const { tokens } = await model.ask({ prompt: 'check', data: { question }, schema });
  return `${model.id} gave a structured reply (${tokens.input + tokens.output} tokens)`;
}

function requireAnswerFirst([answer = 0, unrelated = 0]: number[], id: string, role: ModelRole): void {
  if (answer > unrelated) return;
  throw new Error(`${id} does not rank a plain answer above an unrelated text. Name another in models.${role}.`);
}

function runtimeNote({ runtime }: Embedder | Reranker): string {
  if (runtime !== 'webassembly') return '';
  return ', on WebAssembly, which is several times slower. For full speed: ONNXRUNTIME_NODE_INSTALL=skip npm install onnxruntime-node';
}
