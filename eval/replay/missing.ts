import type { App } from '../../src/app.js';
import { cluster } from '../../src/classify/discover/cluster.js';
import type { PastTicket } from '../../src/classify/examples/store.js';
import { storeTickets } from '../../src/classify/learn/learn.js';
import { centreOf, measuredFrom } from '../../src/classify/model/centring.js';
import { excerptOf, requestText } from '../../src/messages/request-text.js';
import type { Table } from '../report/report.js';
import type { Comparers, ReplayCase, Replayed } from './case.js';
import { linksIn, pageOf } from './links.js';

const SHOWN = 10;
// Grouping takes time as the square of their number.
const MAX_GROUPED = 1000;
// A page that fewer replies link is one customer's own, or an aside.
const MIN_LINKS = 3;
// A suggestion this like a saved reply is that reply, in use.
const ALREADY_SAVED = 0.6;

/** Topics that came up more than once, where the team linked no article and no draft said what they did. */
export async function missingArticles(
  app: App,
  runs: readonly Replayed[],
  cases: readonly ReplayCase[],
): Promise<Table> {
  const unserved = runs
    .filter((_, at) => {
      const { action, linked = [], agrees, draft } = cases[at] ?? {};
      return action !== 'ignore' && linked.length === 0 && !(agrees ?? draft);
    })
    .slice(-MAX_GROUPED)
    .map(({ ticket, embedding }) => ({ ticket, text: requestText(ticket), embedding }));
  const topics = cluster(unserved.map(measuredFrom(await centreOf(await app.models.embedder()))), 'topic');
  const rows = topics
    .filter(({ members }) => members.length > 1)
    .slice(0, SHOWN)
    .map(({ members }) => {
      const [typical, ...others] = members.map(({ ticket }) => excerptOf(ticket.subject || ticket.text, 50));
      return [members.length, typical ?? '', others[0] ?? ''];
    });
  return { title: 'Articles that are missing', columns: ['Tickets', 'The most typical', 'Another'], rows };
}

/** The team answers with these pages, and no draft can cite them until they are ingested. */
export function pagesNotIngested(history: readonly PastTicket[], { findArticle }: Comparers): Table {
  const pages = new Map<string, { link: string; tickets: Set<PastTicket> }>();
  for (const ticket of history) {
    for (const link of linksIn(ticket.reply ?? '')) {
      const name = pageOf(link);
      if (!name || findArticle(link)) continue;
      const page = pages.get(name) ?? { link: link.replace(/#.*/, ''), tickets: new Set() };
      pages.set(name, { ...page, tickets: page.tickets.add(ticket) });
    }
  }
  const rows = [...pages.values()]
    .filter(({ tickets }) => tickets.size >= MIN_LINKS)
    .sort((a, b) => b.tickets.size - a.tickets.size)
    .slice(0, SHOWN)
    .map(({ link, tickets }) => [tickets.size, link]);
  return {
    title: 'Pages that the team links, and that are not among the articles',
    columns: ['Replies', 'Page'],
    rows,
  };
}

/** This learns the whole history, so nothing may be triaged after it. */
export async function missingReplies(
  app: App,
  history: readonly PastTicket[],
  { likeness }: Comparers,
): Promise<Table> {
  const { database, settings, log, replies } = app;
  const models = { ...app.models, embedder: async () => null };
  await storeTickets({ db: database.db, models, settings, log }, history);
  const saved = await replies.list();
  const rows = (await replies.suggest()).suggestions
    .filter(({ text }) => !saved.some((reply) => likeness('', text, reply.text) >= ALREADY_SAVED))
    .slice(0, SHOWN)
    .map(({ tickets, text }) => [tickets, excerptOf(text, 110)]);
  return { title: 'Saved replies that are missing', columns: ['Tickets', 'What the team wrote again and again'], rows };
}
