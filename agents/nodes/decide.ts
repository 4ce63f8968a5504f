import type { ReplySettings } from '../../src/config/reply.js';
import { writeHoldingReply } from '../../src/drafting/letter/holding-reply.js';
import { historyPointsTo, placedByHistory } from '../../src/retrieval/search/placed-by-history.js';
import { evidenceOf, mergeSegments, type Segment } from '../../src/retrieval/segments/segments.js';
import type { Node, State } from '../state.js';

const UNCLASSIFIED = {
  category: null,
  categories: [],
  priority: 'low',
  sentiment: 'neutral',
  team: null,
  solved: [],
  reasons: [],
} as const;

const MUST_ACT = 'A person must act: the customer asks for something to be done, and a reply alone does not do it.';
const MUST_OPEN = 'Open the attachments before replying: not all of them were read.';
const CLOSES = 'It seems to close the conversation, and to ask nothing.';
// Among articles that are all unlikely, which one leads is not worth a remark.
const LIKELY = 0.5;

/** Says what is to be done with the ticket, and why. */
export const decide: Node = async (state, { settings, weights }) => {
  const { ticket, language, classification, ignored, results, letter, verdict, withheld } = state;
  const { category, categories, priority, sentiment, team, solved, reasons } = classification ?? UNCLASSIFIED;
  const placed =
    results[0] && (results[0].segments[0]?.confidence ?? 0) >= LIKELY
      ? placedByHistory(results[0].retrieval, weights.article)
      : [];
  const unread = ticket.message.attachments.filter(({ text }) => text === null).map(({ name }) => name);
  return {
    triage: {
      kind: ticket.message.kind,
      language,
      category,
      categories: [...categories],
      priority,
      sentiment,
      team,
      action: ignored ? 'ignore' : letter ? 'reply' : 'needs_human',
      confidence: Number((verdict?.confidence ?? 0).toFixed(3)),
      requestType: state.understanding.requestType,
      warnings: [
        ...(state.understanding.requestType === 'action' ? [MUST_ACT] : []),
        ...(unread.length > 0 && !ignored ? [MUST_OPEN] : []),
        ...state.warnings,
      ],
      holdingReply: letter || ignored ? null : holdingReplyFor(state, settings.reply),
      reasons: [
        ...reasons,
        ...new Set([
          ...placed.map(historyPointsTo),
          ...(ignored ? [ignored] : withheld ? [withheld] : (verdict?.reasons ?? [CLOSES])),
        ]),
        ...(unread.length > 0 && !ignored
          ? [`Attachments that were not read: ${unread.slice(0, 10).join(', ')}.`]
          : []),
      ],
      draft: letter?.draft ?? null,
      evidence: evidenceOf(
        chosenFirst(verdict?.evidence ?? [], mergeSegments(results.map(({ segments }) => segments))),
      ),
      solved: [...solved],
    },
  };
};

function chosenFirst(chosen: Segment[], found: Segment[]): Segment[] {
  const shown = new Set(chosen.flatMap(({ members }) => members.map(({ chunk }) => chunk.id)));
  return [...chosen, ...found.filter(({ best }) => !shown.has(best.chunk.id))];
}

function holdingReplyFor({ ticket: { message }, understanding, language, holdingReply }: State, reply: ReplySettings) {
  const standard = writeHoldingReply({ message, understanding, language }, reply);
  return standard && (holdingReply ?? standard);
}
