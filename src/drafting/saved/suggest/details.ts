import { wordsOf } from '../../../classify/words.js';
import type { PastReply } from './past-replies.js';

export const FIRST_NAME = '{{customer.first_name}}';

// A link, an address, a number with its marks, or a word. In a script without spaces, a run counts as one word.
const TOKEN =
  /(?:https?:\/\/|www\.)[^\s<>]*[^\s<>.,;:!?)\]'"]|[\p{L}\p{N}._%+-]+@[\p{L}\p{N}.-]*\p{L}|(?:[#+\p{Sc}]|[\p{L}\p{N}]+[-_.])*\p{L}*\p{N}(?:[\p{L}\p{N}]|[-_.,:/](?=[\p{L}\p{N}]))*|[\p{L}\p{M}]+/gu;
const ACRONYM = /^\p{Lu}{1,4}$/u;
const STARTS_SENTENCE = /(?:^|\n|[.!?:]\s)[^\p{L}\p{N}]*$/u;
// Every customer's address may end in the same word, which then looks constant.
const STREET = /(?<=\[name\]) (?:Street|St|Road|Rd|Avenue|Ave|Lane|Drive|Way|Boulevard|Place|Court|Square)\b/g;
// Likewise, every telephone number may begin alike.
const PREFIXED = /(?<![\w.])(?:\(?\+?\d+\)?[ -]){1,4}\[number\]/g;
// Placeholders side by side, as a street address or a telephone number leaves them, are one.
const RUN = /\(?\[(?:name|number|detail)\](?:(?:[ ()-]{1,2}|,? |,?\n)\[(?:name|number|detail)\])+/g;

export const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];
export const lowerTokensOf = (text: string) => new Set(tokensOf(text).map((token) => token.toLowerCase()));

/** Which words of the history are no one customer's own. */
export class Vocabulary {
  readonly #firstUser = new Map<string, string>();
  readonly #shared = new Set<string>();

  add({ customer, subject, request, body }: PastReply): void {
    for (const token of tokensOf(`${subject}\n${request}\n${body}`)) {
      const first = this.#firstUser.get(token);
      if (first === undefined) this.#firstUser.set(token, customer);
      else if (first !== customer) this.#shared.add(token);
    }
  }

  /** Tickets of several customers hold it, spelt just so. */
  isShared = (token: string): boolean => this.#shared.has(token);
}

export interface Setting {
  /** The ticket that the text comes from. */
  from: PastReply;
  vocabulary: Vocabulary;
  /** Whether the team writes this same token whoever the customer is, as it does a deadline or a menu's name. */
  isConstant(token: string): boolean;
}

/**
 * Puts a placeholder for whatever may be one customer's. No list of names could do that, so the test is the other way
 * round: a word stays only if other customers' tickets show it to be common.
 */
export function withoutDetails(text: string, { from, vocabulary, isConstant }: Setting): string {
  const greeted = namesIn(from.greeting);
  const ownWords = lowerTokensOf(`${from.subject}\n${from.request}\n${from.customer}`);
  const addressWords = new Set(/^\S+@\S+$/.test(from.customer) ? wordsOf(from.customer) : []);

  function placeholderFor(token: string, before: string): string | undefined {
    const lower = token.toLowerCase();
    const stays = isConstant(lower);
    // One customer may have written every ticket of the group, under addresses that we do not know.
    const isEchoed = ownWords.has(lower);
    if (/^(?:https?:|www\.)/.test(lower)) return stays ? undefined : '[link]';
    if (token.includes('@')) return stays && !isEchoed ? undefined : '[email address]';
    if (/\p{N}/u.test(token)) {
      if (stays && !(isEchoed && /\d{4}/.test(token))) return undefined;
      return /^\d\d?$/.test(token) && /(?:^|\n) *$/.test(before) ? undefined : '[number]';
    }
    if (token === greeted[0] && (!stays || isEchoed)) return FIRST_NAME;
    if (stays) return undefined;
    if (greeted.includes(token) || (token.length > 3 && addressWords.has(lower))) return '[name]';
    if (token === lower || ACRONYM.test(token)) return vocabulary.isShared(token) ? undefined : '[detail]';
    return STARTS_SENTENCE.test(before) && vocabulary.isShared(lower) ? undefined : '[name]';
  }

  return text
    .replace(TOKEN, (token, at: number) => placeholderFor(token, text.slice(Math.max(0, at - 12), at)) ?? token)
    .replace(STREET, '')
    .replace(PREFIXED, '[number]')
    .replace(RUN, (run) => (/name/.test(run) && /number/.test(run) ? '[address]' : (/\[\w+\]/.exec(run)?.[0] ?? run)));
}

/** The capitalised words after "Hi" or "Dear Ms". */
const namesIn = (greeting: string) =>
  tokensOf(greeting)
    .slice(1)
    .filter((word) => /^\p{Lu}/u.test(word) && !/^(?:Mrs?|Ms|Dr|Herr|Frau|Tag|There|Morning|Afternoon)$/.test(word));

export const countDetails = (text: string) =>
  text.match(/\[(?:name|number|detail|link|(?:email )?address)\]/g)?.length ?? 0;
