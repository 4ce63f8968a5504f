/** Passages that must not be offered, however well they match. */
import { topicStems } from '../../retrieval/query/request.js';
import { instructs } from '../../retrieval/search/wording.js';
import { isSteps, type Passage, shareIn } from './passages.js';

// A passage counts as sent when an earlier reply has this share of its words.
const SENT_SHARE = 0.8;

export const wasSent = ({ text }: Passage, sent: string[]) =>
  sent.some((reply) => shareIn(new Set(topicStems(reply)), text) >= SENT_SHARE);

const NAMES_OUR_HELP =
  /\b(?:steps?|instructions|article|guide|faq|tutorial|documentation|docs|troubleshooting|(?:your|help|support) (?:page|list|cent(?:er|re)|site))\b/i;
const TRYING = new Set(
  topicStems('tried try already still also even work nothing luck avail success same times twice'),
);
// Of the words in which a customer says what they did, the share that a passage has if it tells them to do that.
const TRIED_SHARE = 0.5;

/** Whether the passage tells the customer to do what, by the sentences in `tried`, they have done in vain. */
export function wasTried(passage: Passage, tried: string[]): boolean {
  if (tried.length === 0 || !(isSteps(passage) || instructs(passage.text))) return false;
  const offered = new Set(topicStems(`${passage.section.heading ?? ''} ${passage.text}`));
  return tried.some((sentence) => {
    // "I followed your guide" does not say which steps, so none of the nearest article's can be offered.
    if (NAMES_OUR_HELP.test(sentence)) return true;
    return sentence.split(/[,;]| (?:and|but|then|or) /).some((clause) => {
      const done = [...new Set(topicStems(clause))].filter((stem) => !TRYING.has(stem));
      const held = done.filter((stem) => offered.has(stem)).length;
      return held >= 2 && held > TRIED_SHARE * done.length;
    });
  });
}

const DESTROYS =
  /\b(?:(?:delet|eras|wip|purg|destroy|remov|reset|terminat)(?:e|es|ed|ing|ting|ion|al)?|clos(?:e|ing) (?:\w+ ){0,2}account)\b/i;
const FOR_GOOD =
  /\b(?:permanent(?:ly)?|irreversibl[ey]|irrevocabl[ey]|for good|forever|(?:can(?:not|['’]t| not)|no way to|not be able to)(?: be)? (?:undo(?:ne)?|revers(?:ed?)|recover(?:ed)?|restored?|get (?:it|them) back)|(?:will be|is|are) lost|(?:lose|will (?:remove|delete|erase)) (?:all|every))\b/i;
// These are for good whether or not the article says so.
const ALWAYS_FINAL =
  /\b(?:factory[ -](?:reset|settings|defaults)|(?:delet|eras|wip)\w+ (?:all|everything)|(?:delet|clos|terminat)\w+ (?:your|an?|the|my) (?:\w+ )?(?:account|workspace|organi[sz]ation|vault)(?! (?:set|page|window|menu|tab|dialog)))\b/i;
// Only the verb's plain form asks: "I deleted it by mistake" does not.
const ASKS_TO_DESTROY =
  /(?<!(?:\b(?:not|never|without)|n['’]t)(?: (?:want|wish|need|mean) to)? )\b(?:(?:delet|eras|wip|purg|remov|terminat|clos)(?:e|ing)|deletion|destroy|reset|empty|get rid|start (?:over|afresh))\b/i;

/** Whether the passage gives steps that cannot be undone. `all` holds the passages of its article. */
export function isIrreversible(passage: Passage, all: Passage[]): boolean {
  const { section, segment, text } = passage;
  const { title } = segment.best.chunk;
  const purpose = section.heading && section.role === 'other' ? section.heading : title;
  if (!(isSteps(passage) || instructs(text)) || !DESTROYS.test(text)) return false;
  // An article about deleting gives its warning once, wherever that is.
  const around = DESTROYS.test(title)
    ? all
    : DESTROYS.test(purpose)
      ? all.filter((it) => it.section === section)
      : [passage];
  return ALWAYS_FINAL.test(`${purpose}\n${text}`) || around.some((it) => FOR_GOOD.test(it.text));
}

/** Whether a sentence of the request asks to destroy the very thing that the passage does. */
export function asksFor({ section, segment, blocks }: Passage, sentences: string[]): boolean {
  const subject = `${segment.best.chunk.title} ${section.heading ?? ''} ${blocks[0]?.text.slice(0, 120) ?? ''}`;
  const things = new Set(topicStems(subject).filter((stem) => !DESTROYS.test(stem)));
  return sentences.some((sentence) => {
    const at = sentence.search(ASKS_TO_DESTROY);
    const object = at < 0 ? [] : topicStems(sentence.slice(at)).slice(1, 5);
    return at >= 0 && (object.length === 0 || /factory/i.test(sentence) || object.some((stem) => things.has(stem)));
  });
}

export const irreversibleWarning = (title: string) =>
  `The steps from "${title}" cannot be undone. Make sure that the customer means it.`;
