import { categoryKey } from '../../src/classify/categories/known.js';
import type { PastTicket } from '../../src/classify/examples/store.js';
import type { Article } from '../../src/knowledge/article.js';
import { requestText } from '../../src/messages/request-text.js';
import type { Draft, Triage } from '../../src/result.js';
import { scoresOf } from '../answers/case.js';
import type { EvalCase } from '../report/report.js';
import { ALIKE, type Likeness } from './likeness.js';
import { linksIn } from './links.js';

/** What the agent made of a past ticket. */
export interface Replayed {
  ticket: PastTicket;
  triage: Triage;
  /** With the team's settings, or else what a low `minConfidence` would have let through. */
  best: { draft: Draft; body: string; confidence: number } | null;
  embedding: Float32Array | null;
}

export interface ReplayCase extends EvalCase {
  subject: string;
  text: string;
  receivedAt: string | null;
  /** What the team really answered. */
  sent: string | null;
  draft: string | null;
  /** The draft that a lower `minConfidence` would have given. */
  heldBack: string | null;
  confidence: number;
  /** Whether the draft, given or held back, agrees with what was sent. Null when either is missing. */
  agrees: boolean | null;
  action: Triage['action'];
  reasons: string[];
  linked: string[];
  cited: string[];
  found: string[];
  category: string | null;
  expectedCategory: string | null;
}

export interface Comparers {
  findArticle(link: string): Article | undefined;
  likeness: Likeness;
}

// The articles that an agent will glance at.
const LISTED = 3;

export function compareWithSent({ ticket, triage, best }: Replayed, { findArticle, likeness }: Comparers): ReplayCase {
  const { ref, subject, text, reply, receivedAt } = ticket;
  const { action, reasons, category } = triage;
  const linked = [...new Set(linksIn(reply ?? '').flatMap((link) => findArticle(link)?.key ?? []))];
  const cited = [...new Set(best?.draft.citations.map(({ document }) => document))];
  const found = [...new Set(triage.evidence.map(({ document }) => document))];
  const hasLinked = (documents: string[]) => (linked.length > 0 ? documents.some((it) => linked.includes(it)) : null);
  const content = best && reply ? likeness(requestText(ticket), reply, best.body) : null;
  const agrees = content === null ? null : hasLinked(cited) || content >= ALIKE;
  const isDrafted = triage.draft !== null;
  return {
    ...{ id: ref, subject, text, receivedAt: receivedAt?.toISOString() ?? null, sent: reply },
    draft: triage.draft?.text ?? null,
    heldBack: isDrafted ? null : (best?.draft.text ?? null),
    confidence: best?.confidence ?? triage.confidence,
    ...{ agrees, action, reasons, linked, cited, found, category, expectedCategory: ticket.category },
    scores: scoresOf({
      drafted: isDrafted,
      agrees: isDrafted ? agrees : null,
      drafted_and_agrees: reply ? isDrafted && agrees : null,
      content_likeness: isDrafted ? content : null,
      cites_linked: isDrafted ? hasLinked(cited) : null,
      linked_first: hasLinked(found.slice(0, 1)),
      linked_listed: hasLinked(found.slice(0, LISTED)),
      category_right: ticket.category ? categoryKey(ticket.category) === categoryKey(category ?? '') : null,
      ignored: action === 'ignore',
    }),
  };
}
