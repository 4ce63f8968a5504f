import { createHash } from 'node:crypto';
import { gt, sql } from 'drizzle-orm';
import { queryRows } from '../../db/database.js';
import { examples } from '../../db/schema/examples.js';
import { describeError } from '../../errors.js';
import type { Embedder } from '../../models/types.js';
import { version } from '../../package.js';
import { type Description, describeCategories } from '../categories/descriptions.js';
import { categoryKey, type KnownCategory, listCategories } from '../categories/known.js';
import { createSpace, type Space } from '../model/centring.js';
import type { Labelled } from '../model/ridge.js';
import type { ClassifierParts } from '../parts.js';
import { type ExampleIndex, openExampleIndex } from './example-index.js';
import { embedExamples, refit } from './refit.js';
import { FIT_FORMAT, fitStamp, loadFit, type StoredFit, saveFit } from './stored-fit.js';

/** All that a ticket is classified with, at one moment. */
export interface Snapshot {
  /** By label, which is a name as `categoryKey` gives it. */
  categories: Map<string, KnownCategory>;
  descriptions: (Description & Labelled)[];
  fit: StoredFit;
  space: Space;
  index: ExampleIndex;
}

// A command that ends sooner never starts a refit that it would not finish.
const REFIT_DELAY_MS = 5000;
// As shares of the examples that the fit covers: changes that call for a refit, and changes that a ticket waits for.
const STALE = 0.02;
const UNUSABLE = 0.25;
const FEW_CHANGES = 20;

/**
 * Keeps one process in step with the examples, for one embedder or for keywords alone. Neighbours are always read
 * from the database, so a correction counts at once; the fit may lag, and catches up in the background.
 */
export class CurrentModel {
  readonly #parts: ClassifierParts;
  readonly #key: string;
  readonly #closing = new AbortController();
  #held: { snapshot: Snapshot; revision: string | null; stored: string | null } | null = null;
  #turn: Promise<unknown> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #background: Promise<void> | null = null;

  constructor(parts: ClassifierParts, model: string | null) {
    const { categories, classification } = parts.settings;
    const described = categories.map(({ name, description }) => [name, description]);
    const basis = [version, FIT_FORMAT, model, described, classification.fusion, classification.enrichment];
    this.#parts = parts;
    this.#key = createHash('sha256').update(JSON.stringify(basis)).digest('hex');
  }

  /** With `fresh`, the fit is first brought up to date, however little has changed. */
  snapshot(embedder: Embedder | null, { fresh = false } = {}): Promise<Snapshot> {
    const turn = this.#turn.then(() => this.#catchUp(embedder, fresh));
    this.#turn = turn.catch(() => {});
    return turn;
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    this.#closing.abort();
    await Promise.all([this.#turn, this.#background]);
  }

  async #catchUp(embedder: Embedder | null, fresh: boolean): Promise<Snapshot> {
    const { db, settings } = this.#parts;
    const held = this.#held;
    const { revision, stored } = await this.#stamps();
    if (held?.revision === revision && held.stored === stored && !fresh) return held.snapshot;

    await embedExamples(this.#parts, embedder);
    const categories = await listCategories(db, settings);
    const latest = (stored && stored !== held?.stored && (await loadFit(db, this.#key))) || held?.snapshot.fit;
    const changes = await db.$count(examples, gt(examples.revision, latest?.revision ?? 0));
    const usable = latest && changes <= (fresh ? 0 : Math.max(FEW_CHANGES, UNUSABLE * latest.size));
    const fit = usable ? latest : await this.#refit(embedder);

    const labels = new Map(categories.map((category) => [categoryKey(category.name), category]));
    const unfitted = categories.filter(({ name }) => !fit.distinctiveWords.has(categoryKey(name)));
    if (usable && (!stored || unfitted.length > 0 || changes > STALE * fit.size)) this.#refitLater(embedder);

    const space = createSpace(fit);
    const descriptions = [...fit.descriptions, ...(await describeCategories(unfitted, embedder))]
      .filter(({ label }) => labels.has(label))
      .map(space.pointOf);
    const index = await openExampleIndex(db, embedder?.id ?? null, space);
    const snapshot = { categories: labels, descriptions, fit, space, index };
    this.#held = { snapshot, revision, stored: usable ? stored : (await this.#stamps()).stored };
    return snapshot;
  }

  async #stamps() {
    const query = sql`select max(revision) as revision, ${fitStamp(this.#key)} as stored from ${examples}`;
    const [stamps] = await queryRows<{ revision: string | null; stored: string | null }>(this.#parts.db, query);
    return stamps ?? { revision: null, stored: null };
  }

  async #refit(embedder: Embedder | null): Promise<StoredFit> {
    const fit = await refit(this.#parts, embedder, this.#closing.signal);
    await saveFit(this.#parts.db, this.#key, fit);
    return fit;
  }

  #refitLater(embedder: Embedder | null): void {
    const { signal } = this.#closing;
    const start = async () => {
      await this.#refit(embedder).catch((error) => {
        if (!signal.aborted) this.#parts.log.warn(`Could not refit the categories: ${describeError(error)}`);
      });
      this.#timer = undefined;
    };
    if (signal.aborted) return;
    this.#timer ??= setTimeout(() => {
      this.#background = start();
    }, REFIT_DELAY_MS).unref();
  }
}
