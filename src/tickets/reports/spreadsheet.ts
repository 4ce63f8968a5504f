import { type SQL, sql } from 'drizzle-orm';
import { type Queryable, queryRows } from '../../db/database.js';
import { verdict } from '../feedback/verdict.js';
import { BY_URGENCY } from '../results/read.js';
import { arrivedIn, type Period } from './period.js';

const BATCH = 1000;

const instant = (column: SQL) => sql`to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`;

const COLUMNS = {
  id: sql`t.id`,
  received_at: instant(sql`t.received_at`),
  channel: sql`t.channel`,
  from: sql`t.sender`,
  subject: sql`t.subject`,
  status: sql`t.status`,
  action: sql`t.action`,
  category: sql`t.category`,
  priority: sql`(${sql.param(BY_URGENCY)}::text[])[t.priority_rank + 1]`,
  team: sql`t.team`,
  draft: verdict,
  handled_at: instant(sql`t.handled_at`),
  request_type: sql`case when t.status = 'done' then coalesce(r.triage ->> 'requestType', 'other') end`,
  warnings: sql`array_to_string(array(select json_array_elements_text(r.triage -> 'warnings')), ' ')`,
  holding_reply: sql`r.triage ->> 'holdingReply'`,
};

// Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell there, and after a line break.
const FORMULA_START = /(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

const cell = (value: string | null) => (value ? `"${value.replace(FORMULA_START, "$1'").replaceAll('"', '""')}"` : '');

/** A row of CSV for each ticket of the period, oldest first. */
export async function* spreadsheetOf(db: Queryable, period: Period): AsyncIterable<string> {
  // Without the byte order mark, Excel does not read UTF-8.
  yield `\uFEFF${Object.keys(COLUMNS).join(',')}\r\n`;
  const cells = sql.join(
    Object.values(COLUMNS).map((column) => sql`(${column})::text`),
    sql`, `,
  );
  let remaining = arrivedIn(period);
  for (;;) {
    const rows = await queryRows<{ id: string; arrival: string; cells: (string | null)[] }>(
      db,
      sql`select t.id, t.created_at::text as arrival, array[${cells}] as cells
          from (select * from tickets t where ${remaining} order by created_at, id limit ${BATCH}) t
          left join results r on r.ticket_id = t.id and r.version = t.result_version
          left join feedback f on f.ticket_id = t.id order by t.created_at, t.id`,
    );
    const last = rows.at(-1);
    if (!last) return;
    yield rows.map((row) => `${row.cells.map(cell).join(',')}\r\n`).join('');
    remaining = sql`(t.created_at, t.id) > (${last.arrival}, ${last.id})`;
  }
}
