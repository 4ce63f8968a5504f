import type { ReplySettings } from '../../src/config/reply.js';
import { writeHoldingReply } from '../../src/drafting/letter/holding-reply.js';
import { leadOf, planReply } from '../../src/drafting/plan.js';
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

/** Says what is to be done with the ticket, and why. */
export const decide: Node = async (state, { settings }) => {
  const { ticket, language, classification, ignored, results, letter, verdict } = state;
  const { category, categories, priority, sentiment, team, solved, reasons } = classification ?? UNCLASSIFIED;
  const { leads } = planReply(results, settings.minConfidence);
  const lead = leads[0] ?? (results[0] && leadOf(results[0]));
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
      confidence: Number((verdict?.confidence ?? lead?.confidence ?? 0).toFixed(3)),
      requestType: state.understanding.requestType,
      warnings: [
        ...(state.understanding.requestType === 'action' ? [MUST_ACT] : []),
        ...(unread.length > 0 && !ignored ? [MUST_OPEN] : []),
        ...state.warnings,
      ],
      holdingReply: letter || ignored ? null : holdingReplyFor(state, settings.reply),
      reasons: [
        ...reasons,
        ...(verdict?.reasons ?? [
          ignored ?? (letter ? whyDrafted(state) : (state.withheld ?? lead?.objection ?? whyNotDrafted(state))),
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

function whyDrafted({ letter, body }: State): string {
  const titles = [...new Set(letter?.draft.citations.map(({ title }) => `"${title}"`))].join(' and ');
  return body?.open.length
    ? `Partly answered by ${titles}; the draft leaves the rest to a person.`
    : `Answered by ${titles}.`;
}

function whyNotDrafted({ scope, results, understanding }: State): string {
  if (understanding.requestType === 'closing') return 'It seems to close the conversation, and to ask nothing.';
  if (scope.index.entries.size === 0) return 'There are no articles to answer from.';
  const nearest = results[0]?.segments[0]?.best.chunk;
  if (!nearest) return 'No article matches it.';
  if (nearest.internal) return `The nearest article, "${nearest.title}", is internal and is never quoted.`;
  return `No article clearly answers it. The nearest is "${nearest.title}".`;
}
