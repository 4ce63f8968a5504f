import type { App } from '../../src/app.js';
import type { ReplySettings } from '../../src/config/reply.js';
import { phrasesFor } from '../../src/drafting/letter/phrases.js';
import type { Citation, Draft, Triage } from '../../src/result.js';
import type { Judge } from '../judges/judge.js';
import { holdsKeyPhrase, isListed } from '../metrics/key-phrases.js';
import { answerWords } from '../metrics/overlap.js';
import { type Question, wholeText } from '../questions/question.js';
import type { Variant } from '../trial/ablation.js';
import { asTicket } from '../trial/scratch.js';
import { gradedCase, scoresOf } from './case.js';

interface Attempt {
  app: App;
  variant: Variant;
  judge: Judge;
  /** The ids of the articles that are left, when some were dropped. */
  kept?: ReadonlySet<string>;
  /** Without them only the wrong drafts could be told, and `right` would be 0. */
  hasKeyPhrases: boolean;
}

/** A reference has no greeting, sign-off or list of sources, so the judge is not shown the draft's. */
export function bodyOf({ text }: Draft, language: string | null, reply: ReplySettings): string {
  const phrases = phrasesFor(language);
  const greeting = (reply.greeting ?? phrases.greeting).replace(/ ?\{name\}/g, '');
  const frame = [greeting, ...Object.values(phrases.opening), reply.signOff ?? phrases.signOff].flatMap((part) =>
    part.trim().split('\n\n'),
  );
  return text
    .split('\n\n')
    .filter((paragraph) => !frame.includes(paragraph) && !paragraph.startsWith(`${phrases.sources}\n`))
    .join('\n\n')
    .replace(/ \[\d+\]/g, '');
}

async function quotesStand(app: App, citations: readonly Citation[]): Promise<boolean> {
  for (const { document, version, start, end, quote } of citations) {
    if (!quote || (await app.knowledge.textOf(document, version))?.slice(start, end) !== quote) return false;
  }
  return citations.length > 0;
}

/** The measures for a question that the articles answer. */
function answerMeasures(question: Question, { draft, evidence }: Triage) {
  const { sources, reference, referenceInArticles } = question;
  const hasRight = (found: { document: string }[]) =>
    sources.size > 0 ? found.some(({ document }) => sources.has(document)) : null;
  return {
    first_source_right: hasRight(evidence.slice(0, 1)),
    drafted: draft !== null,
    drafted_right_first: hasRight(draft?.citations.slice(0, 1) ?? []),
    cites_right_source: draft && hasRight(draft.citations),
    answer_words: draft && referenceInArticles ? answerWords(wholeText(question), reference, draft.text) : null,
    draft_characters: draft?.text.length,
  };
}

/** Whether the answer itself got through, and not only its article. */
function keyPhraseMeasures({ keyPhrases }: Question, { draft, evidence, confidence }: Triage) {
  const answers = (text = '') => holdsKeyPhrase(text, keyPhrases);
  // A chat model uses words of its own, so what it cites counts too.
  const cited = draft?.mode === 'generated' ? draft.citations.map(({ quote }) => quote) : [];
  const isServed = [draft?.text, ...cited].some(answers);
  return {
    listed: isListed(evidence, keyPhrases),
    served: isServed,
    right: draft && isServed,
    stated_confidence: draft && confidence,
  };
}

/** Runs the whole agent on a question, and scores what it did. */
export async function scoreDrafted(question: Question, { app, variant, judge, kept, hasKeyPhrases }: Attempt) {
  const message = await asTicket(question);
  const started = performance.now();
  const { triage } = await app.agent.triage({ message, stages: variant.stages });
  const milliseconds = Math.round(performance.now() - started);
  const { draft, action, confidence, reasons, category, provenance } = triage;

  const expected = [...question.sources.keys()];
  const dropped = question.answerable && kept !== undefined && !expected.some((id) => kept.has(id));
  const answerable = question.answerable && !dropped;
  const body = draft && bodyOf(draft, triage.language, app.settings.reply);
  const graded = await gradedCase({ ...question, answerable }, body, judge);
  const hasPhrases = answerable && question.keyPhrases.length > 0;
  const sources = hasPhrases ? await app.agent.sourcesForChat({ message, stages: variant.stages }) : null;
  const scores = scoresOf({
    ...graded.scores,
    ...(answerable && answerMeasures(question, triage)),
    ...(hasPhrases && keyPhraseMeasures(question, triage)),
    sent_to_chat: sources?.some((text) => holdsKeyPhrase(text, question.keyPhrases)),
    ...(!answerable && draft && hasKeyPhrases && { right: false, stated_confidence: confidence }),
    needless: question.answerable ? null : draft !== null,
    drafted_when_dropped: dropped ? draft !== null : null,
    unanswerable_handed_over: question.answerable ? null : draft === null,
    quotes_verified: draft && (await quotesStand(app, draft.citations)),
    category_right: question.category ? question.category.toLowerCase() === category?.toLowerCase() : null,
    tokens: provenance.tokens.input + provenance.tokens.output,
  });
  return {
    ...graded,
    answer: draft?.text ?? null,
    action,
    confidence,
    reasons,
    category,
    expected,
    cited: [...new Set(draft?.citations.map(({ document }) => document))],
    found: [...new Set(triage.evidence.map(({ document }) => document))],
    degraded: provenance.degraded,
    milliseconds,
    scores,
  };
}
