import type { Columns } from '../../src/classify/learn/history/columns.js';
import { readHistory } from '../../src/classify/learn/history/read.js';
import { storeTickets } from '../../src/classify/learn/learn.js';
import { SAVED_REPLY } from '../../src/knowledge/article.js';
import { requestText } from '../../src/messages/request-text.js';
import { type EvalReport, meanScores } from '../report/report.js';
import { withScratchApp } from '../trial/scratch.js';
import type { Trial } from '../trial/trial.js';
import { articlesFor } from './articles.js';
import { compareWithSent, type ReplayCase } from './case.js';
import { likenessAmong } from './likeness.js';
import { articleFinder } from './links.js';
import { missingArticles, missingReplies, pagesNotIngested } from './missing.js';
import { renderReplay } from './page.js';
import { splitHistory } from './split.js';
import { adviseThreshold } from './threshold.js';
import { triageAll } from './triage.js';

const AGREEMENT =
  'A draft agrees when it cites an article that the reply links, or says much the same in words. That is a rough guide: read the drafts.';

/** Learns a history's earlier tickets, triages the later ones, and compares with what the team really sent. */
export async function evaluateReplay(path: string, columns: Columns, trial: Trial): Promise<EvalReport<ReplayCase>> {
  const { settings, flags, log } = trial;
  const { tickets, problems, warnings } = await readHistory(path, columns);
  for (const warning of warnings) log.warn(warning);
  const { earlier, later, notes } = splitHistory(path, tickets, flags.limit);
  const filed = await articlesFor(trial);
  const articles = filed.flatMap((group) => group.articles).filter(({ type }) => type !== SAVED_REPLY);
  if (filed.length === 0) log.warn('There are no articles to draft from. Ingest some, or name them with --kb.');

  return withScratchApp(trial, { articles: [], chunkHeaders: true }, async (app) => {
    for (const { source, articles, ...filing } of filed) await app.knowledge.ingestArticles(source, articles, filing);
    await storeTickets({ db: app.database.db, models: app.models, settings, log }, earlier);
    const runs = await triageAll(app, later);

    const letters = runs.flatMap(({ ticket, best }) => [ticket.reply ?? [], best?.body ?? []].flat());
    const comparers = { findArticle: articleFinder(articles), likeness: likenessAmong(letters) };
    const cases = runs.map((run) => compareWithSent(run, comparers));
    const advice = adviseThreshold(cases, settings.minConfidence);
    const missing = [
      await missingArticles(app, runs, cases),
      pagesNotIngested(tickets, comparers),
      await missingReplies(app, tickets.filter(requestText), comparers),
    ];

    const withLink = cases.filter(({ linked }) => linked.length > 0).length;
    const degraded = [...new Set(runs.flatMap(({ triage }) => triage.provenance.degraded))];
    const since = later[0]?.receivedAt?.toISOString().slice(0, 10);
    const method = [
      `It learnt ${earlier.length.toLocaleString('en')} tickets, then triaged the next ${later.length.toLocaleString('en')}${since ? `, from ${since} on,` : ''} without their replies. The articles and saved replies are today's.`,
      AGREEMENT,
      ...notes,
      ...(withLink === 0 && later.some(({ reply }) => reply)
        ? ['No reply links an article, so only their words were compared.']
        : []),
      ...(problems.length > 0 ? [`Rows that could not be read: ${problems.length}. ${problems[0]}`] : []),
      ...(degraded.length > 0 ? [`The agent ran degraded: ${degraded.slice(0, 3).join('; ')}`] : []),
    ];
    const metrics = {
      learnt: earlier.length,
      replayed: later.length,
      with_link: withLink,
      ...meanScores(cases),
      recommended_min_confidence: advice.minConfidence,
    };
    const title = `Replay of ${path}`;
    return {
      title,
      metrics,
      lowerIsBetter: ['ignored'],
      cases,
      quality: ({ scores }) => scores.agrees ?? 0.5,
      notes: [
        advice.sentence,
        ...method,
        ...(flags.html ? [] : ['To read each draft beside its reply, add --html replay.html.']),
      ],
      tables: [advice.table, ...missing.filter(({ rows }) => rows.length > 0)],
      renderPage: (parts) =>
        renderReplay(parts, {
          metrics,
          cases,
          titles: new Map(filed.flatMap((group) => group.articles.map(({ key, title }) => [key, title]))),
        }),
    };
  });
}
