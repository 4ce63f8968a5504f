/** Measures the one side that its argument names, and sends the figures to the parent process. */
import { ndcg, reciprocalRank } from '../../metrics/ranking.js';
import { mean, quantile } from '../../metrics/statistics.js';
import { readQuestions } from '../../questions/read.js';
import { timed } from '../setup.js';
import { type Figures, type Job, type Side, WARM_UP } from './side.js';

// A result holds evidence from five articles.
const DEPTH = 5;

async function answerAll(answer: NonNullable<Side['answer']>, job: Job): Promise<Figures['tickets']> {
  const { questions } = await readQuestions(job.questions);
  // Every nth, since a set may be sorted by kind.
  const stride = Math.max(1, Math.floor(questions.length / (job.limit ?? questions.length)));
  await answer({ id: 'warm-up', subject: '', text: WARM_UP });
  const cases = [];
  for (const question of questions.filter((_, at) => at % stride === 0).slice(0, job.limit)) {
    const { value, ms } = await timed(() => answer(question));
    cases.push({ ...question, ...value, ms });
  }
  const times = cases.map(({ ms }) => ms);
  const judged = cases.filter(({ answerable, sources }) => answerable && sources.size > 0);
  const stages: Record<string, number> = {};
  for (const [stage, ms] of cases.flatMap((item) => Object.entries(item.stages ?? {}))) {
    stages[stage] = (stages[stage] ?? 0) + ms / cases.length;
  }
  return {
    count: cases.length,
    meanMs: mean(times),
    p95Ms: quantile(times, 0.95),
    ndcg: mean(judged.map(({ documents, sources }) => ndcg(documents, sources, DEPTH))),
    firstRight: mean(judged.map(({ documents, sources }) => Number(reciprocalRank(documents, sources) === 1))),
    drafted: mean(judged.flatMap(({ drafted }) => (drafted === undefined ? [] : Number(drafted)))),
    stages,
  };
}

const job: Job = JSON.parse(process.argv[2] ?? '');
const { openSide }: { openSide(job: Job): Promise<Side> } = await import(`./${job.side}.js`);
const side = await openSide(job);
try {
  const { value: chunks, ms: ingestMs } = await timed(side.ingest);
  const tickets = side.answer && job.limit !== 0 ? await answerAll(side.answer, job) : undefined;
  const peakMb = (process.resourceUsage().maxRSS * 1024) / 1e6;
  process.send?.({ note: side.note, ingestMs, chunks, peakMb, tickets } satisfies Figures);
} finally {
  await side.close();
}
