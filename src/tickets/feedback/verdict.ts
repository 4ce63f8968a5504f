import { sql } from 'drizzle-orm';

// Shares of a draft's words that the reply changed. A signature alone changes a few.
const KEPT = 0.1;
const REWRITTEN = 0.7;

/** For `tickets t` with `feedback f`: what a person said of the draft, or else what their first reply shows. */
export const verdict = sql`case when t.action = 'reply' and t.handled_at is not null then coalesce(f.draft, (
  select case when distance <= ${KEPT} then 'accepted' when distance < ${REWRITTEN} then 'edited' else 'rejected' end
  from replies where ticket_id = t.id and distance is not null order by sent_at limit 1)) end`;
