import type { Agent, Stages } from '../agents/agent.js';
import { type Classifier, createClassifier } from './classify/classifier.js';
import { createUnderstander } from './classify/understand/understander.js';
import { PROFILES } from './config/models.js';
import type { Settings } from './config/schema.js';
import { type Database, openDatabase, type Queryable } from './db/database.js';
import { createSavedReplies, type SavedReplies } from './drafting/saved/saved-replies.js';
import { withChatGuards } from './drafting/written/guarded-chat.js';
import { createWriter } from './drafting/written/writer.js';
import { createHelpdesks } from './helpdesks/helpdesks.js';
import { createMailboxes } from './imap/mailboxes.js';
import { createKnowledge, type Knowledge } from './knowledge/knowledge.js';
import type { Log } from './log.js';
import { catchingUp } from './models/catch-up.js';
import { modelHome } from './models/local/local-models.js';
import { createModels, type ModelContext } from './models/models.js';
import type { Models } from './models/types.js';
import { FITTED_WEIGHTS } from './ranking/fitted-weights.js';
import type { FittedWeights } from './ranking/linear.js';
import { type PastTicket, searchTickets } from './retrieval/past-tickets.js';
import { createRetriever, type Retriever, type SearchOptions } from './retrieval/retriever.js';
import { countBehind, embedAllMissing } from './retrieval/stored-vectors.js';
import { recalibrationFor } from './tickets/calibration/predictions.js';
import { createTickets } from './tickets/tickets.js';
import type { Tickets } from './tickets/types.js';

export type { Stages };

export interface App {
  settings: Settings;
  log: Log;
  database: Database;
  models: Models;
  knowledge: Knowledge;
  replies: SavedReplies;
  classifier: Classifier;
  agent: Agent;
  tickets: Tickets;
  mailboxes: ReturnType<typeof createMailboxes>;
  helpdesks: ReturnType<typeof createHelpdesks>;
  search: Retriever['search'];
  searchTickets(query: string, options?: Pick<SearchOptions, 'k' | 'mode'>): Promise<{ tickets: PastTicket[] }>;
  /** Finishes a change to the default models now, rather than in the background. */
  catchUp(): Promise<void>;
  close(): Promise<void>;
}

export interface AppOptions extends Pick<ModelContext, 'log' | 'chatModel' | 'embeddings'> {
  /** For evaluations, which cache the models' answers and measure what chunk headers add. */
  wrapModels?(models: Models): Models;
  chunkHeaders?: boolean;
  /** For fitting them. */
  weights?: FittedWeights;
}

/** The one place where the parts meet. Models and heavy libraries load when they are first used. */
export async function createApp(settings: Settings, options: AppOptions): Promise<App> {
  const { log, wrapModels = (models) => models, chunkHeaders, weights = FITTED_WEIGHTS } = options;
  const helpdesks = createHelpdesks({ settings, log });
  const database = await openDatabase(settings);
  const { db } = database;
  const unguarded = openModels(settings, options, db);
  const { steadily, catchUp } = unguarded;
  const models = wrapModels(withChatGuards(unguarded, { db, settings, log }));
  const shared = { db, models, settings, log, weights };

  try {
    const open = async (location: string) => (await import('./knowledge/sources/open.js')).openSource(location, shared);
    const knowledge = createKnowledge({ ...shared, open, chunkHeaders });
    const classifier = createClassifier(shared);
    const understander = createUnderstander(modelHome(settings.models, settings.env));
    const retriever = createRetriever(shared);

    let loading: Promise<Agent> | undefined;
    const loadAgent = () => {
      loading ??= import('../agents/agent.js').then(({ createAgent }) =>
        createAgent({
          ...shared,
          classifier,
          understander,
          retriever,
          writer: createWriter(settings),
          recalibrationFor: (mode) => recalibrationFor(db, mode),
        }),
      );
      return loading;
    };
    const agent: Agent = {
      triage: (request) => steadily(async () => (await loadAgent()).triage(request)),
      retrieve: (request) => steadily(async () => (await loadAgent()).retrieve(request)),
      inspect: (request) => steadily(async () => (await loadAgent()).inspect(request)),
      sourcesForChat: (request) => steadily(async () => (await loadAgent()).sourcesForChat(request)),
    };

    const mailboxes = createMailboxes({ database, settings, log, classifier, knowledge });
    const deliverers = [...mailboxes.deliverers, ...helpdesks.deliverers];
    const tickets = createTickets({ database, settings, log, triager: agent.triage, classifier, deliverers });

    return {
      ...{ settings, log, database, models, knowledge, classifier, agent, tickets, mailboxes, helpdesks },
      replies: createSavedReplies({ db, knowledge }),
      search: (query, given) => steadily(() => retriever.search(query, given)),
      catchUp,
      searchTickets: (query, given) => searchTickets(shared, query, given),
      async close() {
        try {
          for (const part of [tickets, mailboxes, classifier, models]) await part.close();
        } finally {
          await database.close();
        }
      },
    };
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** An installation that was indexed on the fast profile, which was once the default, keeps it until it has caught up. */
function openModels({ models, env, configDir }: Settings, options: AppOptions, db: Queryable) {
  const { log, embeddings } = options;
  const context = { ...options, env, configDir };
  const hasDefaults = models.profile === 'accurate' && !models.embedder && !embeddings;
  return catchingUp({
    wanted: createModels(models, context),
    earlier: createModels({ ...models, profile: 'fast' }, context),
    countBehind: async () =>
      hasDefaults ? countBehind(db, { from: PROFILES.fast.embedder, to: PROFILES.accurate.embedder }) : 0,
    embedMissing: (embedder) => embedAllMissing({ db, embedder, log }),
    log,
  });
}
