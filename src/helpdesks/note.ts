import type { Triage } from '../result.js';

const MAX_CLOSEST = 3;

/** One note in each form that a helpdesk takes. Whatever came from a customer or an article is only text in it. */
export interface Note {
  text: string;
  html: string;
  markdown: string;
}

export function composeNote(result: Triage & { id: string }): Note {
  const { id, draft, category, priority, team, reasons } = result;
  const heading = draft ? 'Draft reply, not sent' : 'Needs a person';
  const facts = [`Category: ${category ?? 'unsure'}`, `Priority: ${priority}`, ...(team ? [`Team: ${team}`] : [])];
  const paragraphs = [
    ...(draft?.text.trim().split(/\n{2,}/) ?? []),
    listUnder(facts.join(' · '), reasons),
    ...articlesFor(result),
    `firstreply ticket ${id}`,
  ];
  return {
    text: [heading, ...paragraphs].join('\n\n'),
    html: [`<b>${heading}</b>`, ...paragraphs.map(asHtml)].map((html) => `<p>${html}</p>`).join(''),
    markdown: [`**${heading}**`, ...paragraphs.map(asMarkdown)].join('\n\n'),
  };
}

/** The sources that the draft does not name itself or, with no draft, the closest articles. */
function articlesFor({ draft, evidence }: Triage): string[] {
  const articles = draft?.citations.filter(({ title, url }) => !draft.text.includes(url ?? title)) ?? evidence;
  const lines = new Set(
    articles.map((it) => [it.title, 'internal' in it && it.internal && '(internal)', it.url].filter(Boolean).join(' ')),
  );
  if (lines.size === 0) return [];
  return [
    draft ? listUnder('Based on:', [...lines]) : listUnder('Closest articles:', [...lines].slice(0, MAX_CLOSEST)),
  ];
}

const listUnder = (heading: string, items: string[]) => [heading, ...items].join('\n- ');

/** Helpdesks fill in `{{…}}` and `{%…%}`, some after decoding entities, so only a real space defuses them. */
function asHtml(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/\{(?=[{%])/g, '{ ')
    .replaceAll('\n', '<br>');
}

/** A backslash, which is not shown, keeps out Liquid, HTML, images, disguised links and mentions. */
function asMarkdown(text: string): string {
  return text.replace(/[\\<`]|&(?=#?\w+;)|(?<=\{)[{%]|(?<=\])[(:]|(?<=mention):/g, '\\$&');
}
