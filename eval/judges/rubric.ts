import { contentStems } from '../../src/ranking/stems.js';

const SAYS =
  /\b(?:mention|say|said|stat|includ|contain|nam|list|cit|explain|tell|not(?=e\b)|refer|quot|describ|specif|identif|recommend|suggest|promis|offer|claim|warn|cover|omit|giv(?!e (?:it |a )?(?:\d|zero|full|score|grade|no )))(?:e|es|ed|s|ing|y|ies|ned)?\b/i;
const NEGATED = /\b(?:not|never|no|unless|without|avoids?|omits?|fails? to|failure to|missing)\b|n['’]t\b/i;
const PENALTY = /\b(?:penali[sz]e|deduct|fail(?!s? to)|wrong|incorrect|zero|0|at most|low)\b/i;
const TRAILING_PENALTY =
  /,? (?:(?:should|must|will|is|are|it) )*(?:be )?(?:heavily )?(?:(?:gets?|scores?|receives?|earns?|give it|give) (?:an? )?(?:at most |no more than |low |score of |grade of )*(?:[0-5]\b|zero|score|grade)|(?<=(?:should be|must be|heavily) )penali[sz]ed|(?<!\b(?:must|should)\b.*)(?<=\b(?:is|are) )(?:wrong|incorrect|unacceptable)).*/i;
const WANTS_ALL = /\b(?:incomplete|only one|all (?:\w+ )?(?:of )?(?:these|them)|these exact|must be complete)\b/i;
const QUOTED = /["“]([^"”]+)["”]|(?<!\w)['‘]([^'’]+)['’](?!\w)/g;

const ABOUT_GRADING = new Set(
  contentStems(`answer response reply draft good great correct right full marks points score grade specific
  specifically explicitly clearly detail fact example least word phrase term make sure also anything something need
  required important`),
);

/** What a rubric asks for, as far as patterns can tell. */
export interface Rubric {
  mustSay: string[];
  mustNotSay: string[];
  /** It asks for everything in the reference. */
  wantsAll: boolean;
  /** Sentences that take understanding, such as "Be specific". */
  unread: string[];
}

function factsIn(text: string): string[] {
  const quoted = [...text.matchAll(QUOTED)].map(([, double, single]) => double ?? single ?? '');
  const parts = quoted.length > 0 && !/ or /.test(text) ? quoted : text.split(/, (?!or )(?:and )?| and /);
  const isContent = (word: string) => contentStems(word).some((stem) => !ABOUT_GRADING.has(stem));
  const isGradingWord = (word: string) => contentStems(word).length > 0 && !isContent(word);
  return parts.filter(isContent).map((part) =>
    part
      .split(/\s+/)
      .filter((word) => !isGradingWord(word))
      .join(' ')
      .replace(/^\s*(?:that |both |of |to )*|(?: is| are)?[.!\s]*$/g, ''),
  );
}

export function readRubric(text: string): Rubric {
  const rubric: Rubric = { mustSay: [], mustNotSay: [], wantsAll: false, unread: [] };
  for (const line of text.split(/(?<=[.!;])(?<!e\.g\.|i\.e\.)\s+|\n/)) {
    const sentence = line.replace(/^\s*(?:[-*•]|\d+[.)])(?:\s+|$)|;$/g, '').trim();
    if (WANTS_ALL.test(sentence)) rubric.wantsAll = true;
    else if (sentence) {
      const rule = sentence.replace(TRAILING_PENALTY, '');
      const verb = SAYS.exec(rule) ?? /\b(?:must|should|unless)(?: not| never)?(?: be| have| has| use)?\b/i.exec(rule);
      const lead = verb ? rule.slice(0, verb.index + verb[0].length) : '';
      // With no verb, only a few bare words are taken for a fact.
      const facts = verb || rule.split(' ').length <= 5 ? factsIn(rule.slice(lead.length)) : [];
      // "Must not say X" and "Give 0 if it says X" forbid; "Give 0 if it does not say X" requires.
      const forbids = NEGATED.test(lead) !== (rule !== sentence || PENALTY.test(lead));
      if (facts.length === 0) rubric.unread.push(sentence);
      else rubric[forbids ? 'mustNotSay' : 'mustSay'].push(...facts);
    }
  }
  return rubric;
}
