import { sql } from 'drizzle-orm';
import { fromDrizzle, PgBoss } from 'pg-boss';
import { type Database, type Queryable, queryRows } from '../../db/database.js';
import { describeError } from '../../errors.js';
import type { Log } from '../../log.js';

const QUEUES = ['triage', 'delivery'] as const;
export type QueueName = (typeof QUEUES)[number];

/** A job only points at a ticket or a delivery, whose own row says what is left to do. */
export interface Task {
  subject: string;
  /** A process works on one task of a group at a time. */
  group?: string;
  /** How often it has been put off. */
  postponements?: number;
}

export interface Job {
  id: string;
  name: string;
  data: Task;
  /** How often its holder has died or fallen silent. */
  retryCount: number;
}

const HEARTBEAT_SECONDS = 20;
const SUPERVISE_SECONDS = 5;
const YEAR_SECONDS = 365 * 86_400;

const START_LOCK = sql`select pg_advisory_xact_lock(hashtext('firstreply queue'))`;

export type Queue = Awaited<ReturnType<typeof openQueue>>;

/** pg-boss on the application's own pool. `openedAt` is when this process opened the database. */
export async function openQueue(database: Database, log: Log, openedAt: Date) {
  const { db, pool } = database;
  const boss = new PgBoss({
    db: { executeSql: (text, values) => pool.query(text, values) },
    backend: database.embedded ? 'pglite' : 'postgres',
    schedule: false,
    registerInstance: false,
    openTelemetry: { enabled: false },
    superviseIntervalSeconds: SUPERVISE_SECONDS,
    monitorIntervalSeconds: SUPERVISE_SECONDS,
  });
  // The workers' own queries meet the same fault, and report it with back-off.
  boss.on('error', () => {});

  const add = async (tx: Queryable, name: string, tasks: Task[], startAfter?: Date) => {
    const jobs = tasks.map((data) => ({
      data,
      singletonKey: data.subject,
      startAfter,
      ...(data.group && { group: { id: data.group } }),
    }));
    if (jobs.length > 0) await boss.insert(name, jobs, { db: fromDrizzle(tx, sql) });
  };
  const requeue = (job: Job, task: Task, startAfter: Date) =>
    db.transaction(async (tx) => {
      await boss.deleteJob(job.name, job, { db: fromDrizzle(tx, sql) });
      await add(tx, job.name, [task], startAfter);
    });
  const inHand = (before: Date) =>
    queryRows<{ id: string; name: string }>(
      db,
      sql`select id, name from pgboss.job where state = 'active' and started_on < ${before}`,
    );

  async function start() {
    await boss.start();
    // This also caches the queues, which pg-boss would otherwise look up from inside our transactions.
    for (const name of QUEUES) {
      await boss.createQueue(name, {
        policy: 'exclusive',
        heartbeatSeconds: HEARTBEAT_SECONDS,
        expireInSeconds: 3600,
        retentionSeconds: YEAR_SECONDS,
        // Workers decide when to give up, since they must record why.
        retryLimit: 1000,
      });
    }
  }

  try {
    // Processes that start together on a new server would race to create its schema. Embedded, they take turns anyway.
    await (database.embedded ? start() : db.transaction((tx) => tx.execute(START_LOCK).then(start)));
    if (database.openedAlone) {
      const abandoned = await inHand(openedAt);
      for (const { name, id } of abandoned) await boss.fail(name, id);
      if (abandoned.length > 0) log.info('Taking up the work that an earlier run left', { jobs: abandoned.length });
    }
  } catch (cause) {
    await boss.stop({ graceful: false });
    throw new Error(`Cannot start the queue: ${describeError(cause)}`, { cause });
  }

  return {
    /** A subject that already has a job gets no second one. */
    add: (tx: Queryable, name: QueueName, tasks: Task[]) => add(tx, name, tasks),
    /** Makes postponed jobs due now: those of these tasks, or all. */
    async makeDue(tx: Queryable, tasks?: Task[]): Promise<void> {
      const chosen = tasks ? sql`singleton_key = any(${sql.param(tasks.map((task) => task.subject))})` : sql`true`;
      await tx.execute(sql`update pgboss.job set start_after = now() where start_after > now() and ${chosen}`);
    },
    async take(name: QueueName, busyGroups: string[]): Promise<Job | undefined> {
      return (await boss.fetch<Task>(name, { ignoreGroups: busyGroups }))[0];
    },
    /** False when the job has been given to another worker. */
    async keep(job: Job): Promise<boolean> {
      const answer = await boss.touch(job.name, job);
      return 'affected' in answer && answer.affected === 1;
    },
    finish: (job: Job) => boss.deleteJob(job.name, job),
    postpone(job: Job, seconds: number) {
      const postponements = (job.data.postponements ?? 0) + 1;
      return requeue(job, { ...job.data, postponements }, new Date(Date.now() + seconds * 1000));
    },
    /** Gives a job back for any worker to take now. It does not count as a postponement. */
    release: (job: Job) => requeue(job, job.data, new Date()),
    /** Whether any process still holds a job that it took before then. */
    holdsWorkFrom: async (before: Date) => (await inHand(before)).length > 0,
    /** Gives a job to whatever is queued without one, as after an import. */
    async adoptOrphans(): Promise<void> {
      const jobless = sql`status = 'queued' and not exists (
        select from pgboss.job where singleton_key = queued.id::text and state <= 'active')`;
      const tickets = sql`select id as subject from tickets queued where ${jobless} order by created_at`;
      const deliveries = sql`select id as subject, target as group from deliveries queued where ${jobless}`;
      await add(db, 'triage', await queryRows<Task>(db, tickets));
      await add(db, 'delivery', await queryRows<Task>(db, deliveries));
    },
    close: () => boss.stop({ graceful: false }),
  };
}
