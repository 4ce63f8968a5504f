import type { App } from '../../src/app.js';
import { categoryKey } from '../../src/classify/categories/known.js';
import { type Classification, createClassifier } from '../../src/classify/classifier.js';
import type { PastTicket } from '../../src/classify/examples/store.js';
import type { Columns } from '../../src/classify/learn/history/columns.js';
import { readHistory } from '../../src/classify/learn/history/read.js';
import { storeTickets } from '../../src/classify/learn/learn.js';
import { examples, fits } from '../../src/db/schema/examples.js';
import { FirstreplyError } from '../../src/errors.js';
import { excerptOf, requestText } from '../../src/messages/request-text.js';
import { shuffled } from '../../src/ranking/random.js';
import { withScratchApp } from '../trial/scratch.js';
import type { Trial } from '../trial/trial.js';
import { labelsReport, type Outcome, type Run } from './report.js';

export interface LabelFiles {
  /** Without it or `folds`, the categories' names and descriptions are all that is known. */
  train?: string;
  test: string;
  /** Tests each part of `test` after learning the other parts. */
  folds?: number;
  outOfScope?: string;
  columns: Columns;
}

type Labelled = PastTicket & { category: string };

// The database then works on one text while the ridge is fitted for another.
const AT_ONCE = 8;

export async function evaluateLabels({ folds, columns, ...paths }: LabelFiles, trial: Trial) {
  const notes: string[] = [];
  const spellings = new Map<string, string>();
  const named = (name: string) =>
    spellings.get(categoryKey(name)) ?? spellings.set(categoryKey(name), name).get(categoryKey(name)) ?? name;
  const read = async (path: string) =>
    (await readLabelled(path, columns, notes)).map((ticket) => ({ ...ticket, category: named(ticket.category) }));
  const train = paths.train ? await read(paths.train) : [];
  const test = await read(paths.test);
  const { category: _label, ...textColumns } = columns;
  const strangers = paths.outOfScope ? (await readHistory(paths.outOfScope, textColumns)).tickets : [];

  const splits = folds ? foldsOf(test, folds) : [{ train, test }];
  const seen = new Set(train.map(requestText));
  const repeats = test.filter((ticket) => seen.has(requestText(ticket))).length;
  if (repeats > 0) notes.push(`${repeats} of the test texts are also among the training texts.`);
  const basis = folds
    ? `in ${splits.length} folds`
    : paths.train
      ? `after learning ${train.length}`
      : 'from names and descriptions alone';
  notes.push(`${test.length} texts in ${spellings.size} categories, ${basis}.`);

  const configured = new Set(trial.settings.categories.map(({ name }) => categoryKey(name)));
  const unlisted = [...spellings].flatMap(([key, name]) =>
    configured.has(key) || paths.train || folds ? [] : { name },
  );
  const settings = { ...trial.settings, categories: [...trial.settings.categories, ...unlisted] };

  const run: Run = { outcomes: [], outOfScope: [], trained: (folds ? test : train).map((it) => it.category), notes };
  await withScratchApp({ ...trial, settings }, { articles: [], chunkHeaders: true }, async (app) => {
    const outcomes = new Map<Labelled, Outcome>();
    for (const split of splits) {
      const rankings = await rankAfterLearning(app, split.train, [...split.test, ...strangers], notes);
      for (const [at, ticket] of split.test.entries()) {
        const ranking = rankings[at] ?? [];
        const place = ranking.findIndex(({ name }) => categoryKey(name) === categoryKey(ticket.category));
        outcomes.set(ticket, {
          id: ticket.ref,
          text: excerptOf(requestText(ticket), 300),
          expected: ticket.category,
          predicted: named(ranking[0]?.name ?? ''),
          rank: place < 0 ? Infinity : place + 1,
          confidence: ranking[0]?.confidence ?? 0,
        });
      }
      run.outOfScope.push(...rankings.slice(split.test.length).map(([best]) => best?.confidence ?? 0));
    }
    run.outcomes = test.flatMap((ticket) => outcomes.get(ticket) ?? []);
  });
  return labelsReport({ ...run, notes: [...new Set(notes)] });
}

async function readLabelled(path: string, columns: Columns, notes: string[]): Promise<Labelled[]> {
  const { tickets, problems } = await readHistory(path, columns);
  if (problems[0]) throw new FirstreplyError(problems[0], 'A score on part of a file would mislead.');
  const labelled = tickets.filter((ticket): ticket is Labelled => Boolean(ticket.category && requestText(ticket)));
  if (labelled.length === 0) {
    throw new FirstreplyError(`${path} has no text with a category`, 'Name their column with --category-column.');
  }
  const left = tickets.length - labelled.length;
  if (left > 0) notes.push(`${left} rows of ${path} have no text or no category, and are left out.`);
  return labelled;
}

/** Each category is spread evenly, and copies of a text stay in one fold. */
function foldsOf(tickets: Labelled[], count: number) {
  const foldOf = new Map<string, number>();
  for (const ticket of shuffled(tickets).sort((a, b) => a.category.localeCompare(b.category, 'en'))) {
    if (!foldOf.has(requestText(ticket))) foldOf.set(requestText(ticket), foldOf.size % count);
  }
  return Array.from({ length: Math.min(count, foldOf.size) }, (_, fold) => ({
    train: tickets.filter((ticket) => foldOf.get(requestText(ticket)) !== fold),
    test: tickets.filter((ticket) => foldOf.get(requestText(ticket)) === fold),
  }));
}

/** Runs the production classifier, with nothing in its database but `train`. */
async function rankAfterLearning(app: App, train: PastTicket[], asked: PastTicket[], notes: string[]) {
  const { database, models, settings, log } = app;
  const parts = { db: database.db, models, settings, log };
  await parts.db.delete(examples);
  await parts.db.delete(fits);
  await storeTickets(parts, train);
  const embeddings = await (await models.embedder())?.embed(asked.map(requestText), 'query');
  if (!embeddings) notes.push('There is no embedder, so this ran on keywords alone.');

  const classifier = createClassifier(parts);
  const rankings: Classification['categories'][] = [];
  const progress = log.progress('Classifying');
  try {
    for (let start = 0; start < asked.length; start += AT_ONCE) {
      const batch = asked
        .slice(start, start + AT_ONCE)
        .map(({ subject, text, from }, at) =>
          classifier.classify({ subject, text, from, embedding: embeddings?.[start + at] ?? null, depth: Infinity }),
        );
      for (const { categories, degraded } of await Promise.all(batch)) {
        rankings.push(categories);
        notes.push(...degraded);
      }
      progress.update(rankings.length, asked.length);
    }
  } finally {
    progress.finish();
    await classifier.close();
  }
  return rankings;
}
