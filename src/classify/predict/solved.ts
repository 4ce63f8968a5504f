import { inArray } from 'drizzle-orm';
import type { Queryable } from '../../db/database.js';
import { examples } from '../../db/schema/examples.js';
import { excerptOf } from '../../messages/request-text.js';
import { likeness } from '../model/score-labels.js';
import type { ClassifierQuery } from './category.js';

export interface SolvedTicket {
  id: string;
  subject: string;
  reply: string;
  score: number;
}

const SHOWN = 3;
// Below this, two tickets share little more than the product that they are about.
const ALIKE = 0.45;

export async function findSolved(db: Queryable, subject: ClassifierQuery): Promise<SolvedTicket[]> {
  const alike = likeness(subject, await subject.neighbours('reply'))
    .filter((it) => it.likeness >= ALIKE && it.ticketId !== subject.ticketId)
    .sort((a, b) => b.likeness - a.likeness)
    .slice(0, SHOWN);
  if (alike.length === 0) return [];
  const ids = alike.map(({ id }) => id);
  const rows = await db
    .select({ id: examples.id, subject: examples.subject, reply: examples.reply })
    .from(examples)
    .where(inArray(examples.id, ids));
  return alike.flatMap(({ id, ref, excerpt, likeness }) => {
    const row = rows.find((it) => it.id === id);
    const title = row?.subject || excerptOf(excerpt);
    return row?.reply ? [{ id: ref, subject: title, reply: row.reply, score: Math.min(1, likeness) }] : [];
  });
}
