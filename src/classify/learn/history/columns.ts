import { FirstreplyError } from '../../../errors.js';
import { spokenName, wordsOf } from '../../words.js';

// As Zendesk, Freshdesk, Help Scout, Intercom, Jira, Salesforce, Zoho and public data sets name them, likeliest first.
const USUAL_NAMES = {
  text: `text, description, body, message, body text, description text, plain body, message body, content, first message,
    customer message, initial message, source body, question, request, query, inquiry, utterance, instruction, complaint,
    consumer complaint narrative, details, comment, html, beschreibung, nachricht, descripcion, mensaje`,
  subject: 'subject, title, summary, source subject, betreff, objet, sujet, asunto',
  category: `category, label, intent, topic, class, contact reason, reason, issue type, request type, queue, tag, type,
    categories, labels, tags, department, group, kategorie, categorie, categoria`,
  priority: 'priority, urgency, severity, prioritat, priorite, prioridad',
  reply: `reply, answer, response, agent reply, agent response, first reply, first response, resolution notes, resolution,
    solution, antwort, reponse, respuesta`,
  from: `from, sender, requester email, customer email, contact email, email, e mail, email address, from email,
    source author email, requester, reporter`,
  id: 'id, number, key, nr',
  date: `created at, created, created time, created date, created on, date created, creation date, date, received at,
    received, date received, opened at, opened, date time opened, submitted at, submitted, timestamp, datum, erstellt,
    erstellt am, date de creation, fecha`,
};

export type ColumnField = keyof typeof USUAL_NAMES;
export type Columns = Partial<Record<ColumnField, string>>;

const fields = Object.keys(USUAL_NAMES) as ColumnField[];
const namesOf = (field: ColumnField) => USUAL_NAMES[field].split(/,\s+/);

export const usualColumnNames = fields.flatMap(namesOf).flatMap((name) => [name, `ticket ${name}`]);

const plain = (column: string) => wordsOf(spokenName(column)).join(' ');
/** `Ticket Type`, `ticketType` and `ticket_type` are all "type". */
const bare = (column: string) => plain(column).replace(/^(?:ticket|case|conversation|issue(?= (?:id|key))) ?/, '');
const sameLetters = (a: string, b: string) => a.replaceAll(' ', '') === b.replaceAll(' ', '');

/** Which of the columns that hold any value is which. `told` overrides the usual names. */
export function findColumns(path: string, columns: readonly string[], told: Columns): Columns {
  const listed = columns.map((column) => `"${column}"`).join(', ');
  const found: Columns = {};
  for (const field of fields) {
    const name = told[field];
    if (name === undefined) continue;
    found[field] = columns.find((column) => sameLetters(plain(column), plain(name)));
    if (!found[field]) throw new FirstreplyError(`${path} has no values under "${name}"`, `Name one of ${listed}.`);
  }
  for (const field of fields.filter((it) => !found[it])) {
    const free = columns.filter((column) => !Object.values(found).includes(column));
    const [match] = namesOf(field).flatMap((name) => free.filter((column) => sameLetters(bare(column), name)));
    if (match) found[field] = match;
  }
  if (!found.text && !found.subject) {
    throw new FirstreplyError(
      `Cannot tell which column of ${path} holds the tickets' text`,
      `Name one of ${listed} with --text-column.`,
    );
  }
  return found;
}
