/** What a section does in a troubleshooting article, going by the headings that such articles share. */
export type SectionRole = 'problem' | 'cause' | 'answer' | 'aside' | 'other';

const ROLES: [SectionRole, RegExp][] = [
  [
    'answer',
    /^(?:the )?(?:answers?|solutions?|resolutions?|resolving\b.*|fix(?:es)?|how to (?:fix|resolve|solve)(?: (?:it|this))?|what to do|remed(?:y|iation).*|work-?arounds?\b.*|lösung|antwort|réponse|soluci[oó]n|soluzione|solução|oplossing)$/,
  ],
  ['cause', /^(?:(?:root|possible) )?(?:causes?|reasons?|explanation|why (?:this|it) happens|ursache|causa)$/],
  [
    'problem',
    /^(?:the )?(?:questions?|problems?(?: ?\(.*\)| description| statement)?|issues?|symptoms?|abstract|error(?: message| description)?|diagnos\w+(?: the problem)?|frage|problème|problema)$/,
  ],
  [
    'aside',
    /^(?:environment|applies to|keywords|tags|topics|(?:table of )?contents|(?:in this article|on this page).*|related\b.*|see also|references|further reading|learn more|(?:more|additional) resources|what['’]s next|next steps|(?:still )?need (?:more )?help|was this .*helpful|feedback|disclaimer|acknowledge?ments?|(?:change|revision|document) (?:history|log|information)|subscribe\b.*)$/,
  ],
];

export function roleOf(heading: string | undefined): SectionRole {
  const words = heading?.toLowerCase().replace(/[\s:?.]+$/, '') ?? '';
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0] ?? 'other';
}
