import type { Reranker } from '../../models/types.js';
import { topicStems } from '../../retrieval/query/request.js';
import type { Body } from '../letter/letter.js';
import { phrasesFor } from '../letter/phrases.js';
import { type Passage, passagesOf, shareIn } from '../passages/passages.js';
import { documentOf, type Lead, type Plan } from '../plan.js';
import { choosePassages } from './choose.js';
import { statementsOf } from './wording.js';

// In characters: what a customer will read on one screen. Several answers share a little more.
const BUDGET = { one: 1000, several: 1300 };
// A passage counts as sent when an earlier reply has this share of its words.
const SENT_SHARE = 0.8;
const ALONGSIDE_CONFIDENCE = 0.25;

export interface Brief extends Plan {
  /** What the team has already written in this thread. */
  sent: string[];
}

/** Quotes the answer to each need. Null if the articles have nothing to say that was not sent already. */
export async function extractAnswer({ leads, doubtful, sent }: Brief, reranker: Reranker | null): Promise<Body | null> {
  // A question whose nearest article is quoted anyway is likely answered there too.
  const alongside = doubtful.filter(
    (it) => it.confidence > ALONGSIDE_CONFIDENCE && leads.some((lead) => documentOf(lead) === documentOf(it)),
  );
  const inAskedOrder = [...leads.filter(({ querySet }) => querySet.question !== null), ...leads];
  const articles = [...new Set(inAskedOrder.map(documentOf))].map((id) =>
    [...leads, ...alongside].filter((lead) => documentOf(lead) === id),
  );
  const budget = articles.length > 1 ? BUDGET.several / articles.length : BUDGET.one;
  const language = leads[0]?.segments[0]?.best.chunk.language ?? null;
  const style = { titled: articles.length > 1, cut: phrasesFor(language).cut };

  const statements = [];
  for (const own of articles) {
    const all = passagesOfAll(own);
    const chosen = new Set<Passage>();
    // The first need chooses, and each other adds its best passage. The whole request is first unless it spans articles.
    const querySets =
      articles.length > 1 && own.length > 1 ? own.filter(({ querySet }) => querySet.question !== null) : own;
    for (const [at, { querySet }] of querySets.entries()) {
      const passages = await choosePassages(all, querySet, at === 0 ? budget : 0, reranker);
      if (passages[0] && wasSent(passages[0], sent)) continue;
      for (const passage of passages) if (!wasSent(passage, sent)) chosen.add(passage);
    }
    statements.push(...statementsOf(all, [...chosen], style));
  }
  if (statements.length === 0) return null;

  const answer = new Set(
    topicStems(statements.map(({ text, segment }) => `${segment.best.chunk.title} ${text}`).join(' ')),
  );
  const isOpen = (lead: Lead) =>
    !alongside.includes(lead) && (lead.objection || shareIn(answer, lead.querySet.brief) < 0.5);
  const open = doubtful.filter(isOpen).map(({ querySet }) => querySet.question);
  return { mode: 'extractive', language, statements, open };
}

/** The passages of the needs' segments in the article's order, each once. */
function passagesOfAll(leads: Lead[]): Passage[] {
  const passages: Passage[] = [];
  const startOf = ({ blocks }: Passage) => blocks.at(-1)?.start ?? 0;
  for (const segment of leads.flatMap(({ segments }) => segments)) {
    const taken = new Set(passages.flatMap(({ blocks }) => blocks.map(({ start }) => start)));
    passages.push(...passagesOf(segment).filter((passage) => !taken.has(startOf(passage))));
  }
  return passages.sort((a, b) => startOf(a) - startOf(b));
}

const wasSent = ({ text }: Passage, sent: string[]) =>
  sent.some((reply) => shareIn(new Set(topicStems(reply)), text) >= SENT_SHARE);
