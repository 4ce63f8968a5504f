import { type SQL, sql } from 'drizzle-orm';

/** Today and the days before it, as a calendar in that time zone has them. */
export interface Period {
  days: number;
  timeZone: string;
}

const HOUR_MS = 3_600_000;
// Every time zone's midnight falls on a quarter of an hour.
const STEP_MS = HOUR_MS / 4;

/** Each day with its first instant, oldest first. Worked out here, since Postgres may not know a browser's time zone. */
export function daysOf({ days, timeZone }: Period, now = new Date()): { date: string; start: Date }[] {
  const dateAt = new Intl.DateTimeFormat('sv', { timeZone }).format;
  const today = Date.parse(dateAt(now));
  return Array.from({ length: days }, (_, at) => {
    const midnightInUtc = today - (days - 1 - at) * 24 * HOUR_MS;
    const date = new Date(midnightInUtc).toISOString().slice(0, 10);
    let [before, within] = [midnightInUtc - 16 * HOUR_MS, midnightInUtc + 16 * HOUR_MS];
    while (within - before > STEP_MS) {
      const middle = (before + within) / 2;
      if (dateAt(middle) < date) before = middle;
      else within = middle;
    }
    return { date, start: new Date(within) };
  });
}

/** For `tickets t`: those that reached firstreply in the period. A message's own date is whatever its sender says. */
export const arrivedIn = (period: Period): SQL => sql`t.created_at >= ${daysOf(period)[0]?.start.toISOString()}`;
