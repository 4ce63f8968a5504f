import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { sql } from 'drizzle-orm';
import type { Priority } from '../../config/classification.js';
import { decodeVector } from '../../db/columns.js';
import { type Queryable, queryRows } from '../../db/database.js';
import { embedMissing } from '../../db/embed-missing.js';
import { examples, exampleVectors } from '../../db/schema/examples.js';
import { type RequestFields, requestText } from '../../messages/request-text.js';
import type { Embedder } from '../../models/types.js';
import { packagePath } from '../../package.js';
import { shuffled } from '../../ranking/random.js';
import { describeCategories } from '../categories/descriptions.js';
import { distinctiveWords } from '../categories/distinctive-words.js';
import { categoryKey, listCategories } from '../categories/known.js';
import { centreOf, measuredFrom } from '../model/centring.js';
import { type FitInput, type Fitted, fitExamples } from '../model/fit.js';
import type { ClassifierParts } from '../parts.js';
import { spokenName } from '../words.js';
import type { StoredFit } from './stored-fit.js';

const PAGE = 1000;
const TEXTS_FOR_WORDS = 30;
const DISTINCTIVE_WORDS = 8;

/** Fits to the examples as they stand. */
export async function refit(
  parts: ClassifierParts,
  embedder: Embedder | null,
  signal: AbortSignal,
): Promise<StoredFit> {
  const { db, settings } = parts;
  const [newest] = await queryRows<{ revision: string | null }>(
    db,
    sql`select max(revision) as revision from examples`,
  );
  const categories = await listCategories(db, settings);
  const examples = await readExamples(db, embedder, signal);

  const samples = new Map(categories.map(({ name }) => [categoryKey(name), [] as string[]]));
  for (const { category, text } of shuffled(examples)) {
    const sample = samples.get(category ?? '');
    if (sample && sample.length < TEXTS_FOR_WORDS) sample.push(text);
  }
  const words = distinctiveWords([...samples.values()], DISTINCTIVE_WORDS);
  const enriched = categories.map(({ name, description }, at) => {
    const terms = settings.classification.enrichment === 'pmi' ? (words[at] ?? []) : [];
    const clause = terms.length > 0 ? `${spokenName(name)}: ${terms.join(', ')}` : '';
    return { name, description: [description, clause].filter(Boolean).join('; ') };
  });

  const descriptions = await describeCategories(enriched, embedder);
  const centre = await centreOf(embedder);
  const measured = measuredFrom(centre);
  const { fusion } = settings.classification;
  const input = { examples: examples.map(measured), descriptions: descriptions.map(measured), fusion };
  return {
    ...(examples.length > 0 ? await fitInThread(input, signal) : fitExamples(input)),
    revision: Number(newest?.revision ?? 0),
    size: examples.length,
    lastId: examples.at(-1)?.id ?? 0,
    centre,
    descriptions,
    distinctiveWords: new Map([...samples.keys()].map((label, at) => [label, words[at] ?? []])),
  };
}

/** Corrections are stored without a vector, and so is everything while the embedder is away. */
export async function embedExamples({ db, log }: ClassifierParts, embedder: Embedder | null): Promise<void> {
  if (!embedder) return;
  const source = { label: 'past tickets', table: examples, vectors: exampleVectors, where: sql`true` };
  await embedMissing(
    { db, embedder, log },
    { ...source, columns: sql`subject, text`, role: 'query', textOf: requestText },
  );
}

interface Row extends RequestFields {
  id: number;
  category: string | null;
  priority: Priority | null;
  vector: Buffer | null;
}

/** In pages, so that the embedded database is free for others in between. */
export async function readExamples(db: Queryable, embedder: Embedder | null, signal?: AbortSignal) {
  const examples: (FitInput['examples'][number] & { id: number })[] = [];
  for (let after: number | undefined = 0; after !== undefined; ) {
    signal?.throwIfAborted();
    const rows: Row[] = await queryRows(
      db,
      sql`select id, subject, left(text, 8000) as text, category, priority,
            (select vector_send(embedding) from example_vectors v
             where v.id = examples.id and model = ${embedder?.id ?? null}) as vector
          from examples where id > ${after} order by id limit ${PAGE}`,
    );
    for (const { id, category, priority, vector, ...request } of rows) {
      const embedding = vector && decodeVector(vector);
      examples.push({
        id,
        text: requestText(request),
        category: category && categoryKey(category),
        priority,
        embedding,
      });
    }
    after = rows.at(-1)?.id;
  }
  return examples;
}

async function fitInThread(workerData: FitInput, signal: AbortSignal): Promise<Fitted> {
  const thread = new Worker(packagePath('dist/src/classify/model/fit-thread.js'), { workerData, execArgv: [] });
  try {
    const [fitted] = await once(thread, 'message', { signal });
    return fitted;
  } finally {
    await thread.terminate();
  }
}
