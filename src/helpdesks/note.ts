import { cut } from '../files/text.js';
import type { Draft, Evidence, Triage } from '../result.js';

const MAX_CLOSEST = 3;
const PASSAGE_CHARACTERS = 700;

/** One note in each form that a helpdesk takes. Whatever came from a customer or an article is only text in it. */
export interface Note {
  text: string;
  html: string;
  markdown: string;
}

export function composeNote(result: Triage & { id: string }): Note {
  const { id, draft, category, priority, team, reasons, requestType, warnings, holdingReply } = result;
  const heading = draft ? 'Draft reply, not sent' : 'Needs a person';
  const facts = [
    `Category: ${category ?? 'unsure'}`,
    `Priority: ${priority}`,
    ...(team ? [`Team: ${team}`] : []),
    `Type: ${requestType}`,
  ];
  const paragraphs = [
    ...(draft ? paragraphsOf(draft.text) : []),
    listUnder(facts.join(' · '), reasons),
    ...(draft ? unnamedSources(draft) : result.evidence.slice(0, MAX_CLOSEST).flatMap(closestPassage)),
    ...(holdingReply ? ['Holding reply, not sent:', ...paragraphsOf(holdingReply)] : []),
    `firstreply ticket ${id}`,
  ];
  // Warnings stand above the heading, so that whoever copies the draft from below it does not copy them.
  const headings = [...warnings.map((warning) => `Warning: ${warning}`), heading];
  return {
    text: [...headings, ...paragraphs].join('\n\n'),
    html: [...headings.map((it) => `<b>${asHtml(it)}</b>`), ...paragraphs.map(asHtml)]
      .map((html) => `<p>${html}</p>`)
      .join(''),
    markdown: [...headings.map((it) => `**${asMarkdown(it)}**`), ...paragraphs.map(asMarkdown)].join('\n\n'),
  };
}

const paragraphsOf = (text: string) => text.trim().split(/\n{2,}/);

/** The sources that the draft does not name itself. */
function unnamedSources({ text, citations }: Draft): string[] {
  const unnamed = citations.filter(({ title, url }) => !text.includes(url ?? title));
  const lines = new Set(unnamed.map(({ title, url }) => (url ? `${title} ${url}` : title)));
  return lines.size > 0 ? [listUnder('Based on:', [...lines])] : [];
}

/** A passage is there to be pasted into a reply, so an internal one is only named. */
function closestPassage({ title, url, text, internal }: Evidence, at: number): string[] {
  const name = [`${at + 1}.`, title, internal && '(internal)', url].filter(Boolean).join(' ');
  const opening = text.length > PASSAGE_CHARACTERS ? `${cut(text, PASSAGE_CHARACTERS).replace(/\s\S*$/, '')} …` : text;
  return [at === 0 ? `Closest articles:\n${name}` : name, ...(internal ? [] : paragraphsOf(opening))];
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
