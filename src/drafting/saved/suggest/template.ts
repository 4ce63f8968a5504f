import { sentenceSpans } from '../../../knowledge/structure/sentences.js';
import { excerptOf, requestText } from '../../../messages/request-text.js';
import { contentStems } from '../../../ranking/stems.js';
import { readRequest, topicStems } from '../../../retrieval/query/request.js';
import { countDetails, FIRST_NAME, lowerTokensOf, type Vocabulary, withoutDetails } from './details.js';
import { cosine, weigh } from './groups.js';
import type { PastReply } from './past-replies.js';

// A reply says a sentence too if it has this share of its words.
const SAYS = 0.6;
// A token is constant if this share of the customers who were told a sentence got it with that token.
const CONSTANT = 0.75;
const CANDIDATES = 5;
const REQUESTS_NAMED = 4;

const customersOf = (replies: { customer: string }[]) => new Set(replies.map(({ customer }) => customer)).size;

function constantAmong(texts: { customer: string; tokens: Set<string> }[]) {
  return (token: string) =>
    customersOf(texts.filter(({ tokens }) => tokens.has(token))) >= Math.max(2, CONSTANT * customersOf(texts));
}

/** What a group of replies has in common, in the words of one of them. They come with the most typical first. */
export function commonText(group: PastReply[], vocabulary: Vocabulary): string {
  const members = group.map(({ customer, body }) => ({
    customer,
    tokens: lowerTokensOf(body),
    stems: new Set(contentStems(body)),
  }));
  const enough = Math.max(2, customersOf(members) / 3);

  function sharedPart(from: PastReply): string {
    const keep = (sentence: string) => {
      const stems = contentStems(sentence.replace(/\S*[\d@]\S*/g, ''));
      const saying = members.filter((it) => stems.filter((stem) => it.stems.has(stem)).length >= SAYS * stems.length);
      if (customersOf(saying) < enough) return [];
      return withoutDetails(sentence, { from, vocabulary, isConstant: constantAmong(saying) });
    };
    const lines = from.body.split('\n').flatMap((line) => {
      const kept = sentenceSpans(line).flatMap(({ start, end }) => keep(line.slice(start, end)));
      return kept.length > 0 || !line.trim() ? kept.join(' ').trimEnd() : [];
    });
    return lines
      .join('\n')
      .replace(/\n{3,}/g, '\n\n')
      .trim();
  }

  const [best = ''] = group
    .slice(0, CANDIDATES)
    .map(sharedPart)
    .sort((a, b) => worthOf(b) - worthOf(a));
  return best.replace(/^\p{Ll}(?=\p{Ll}* )/u, (letter) => letter.toUpperCase());
}

/** A placeholder is work for whoever sends the reply, so it costs as much as several words are worth. */
const worthOf = (text: string) => contentStems(text).length - 5 * countDetails(text);

/**
 * The subjects and sentences that are most typical of the group's requests, without anyone's own words. The first is a
 * subject if any will do, since that reads as a title.
 */
export function commonRequests(group: PastReply[], vocabulary: Vocabulary, rarity: (stem: string) => number): string[] {
  const requests = group.map((from) => {
    const text = requestText({ subject: from.subject, text: from.request });
    return { from, customer: from.customer, tokens: lowerTokensOf(text), weights: weigh(topicStems(text), rarity) };
  });
  const isConstant = constantAmong(requests);

  function rate(line: string, from: PastReply) {
    const cleaned = withoutDetails(line, { from, vocabulary, isConstant }).replaceAll(FIRST_NAME, '[name]');
    const text = excerptOf(cleaned.replace(/ ?\[[a-z ]+\]/g, ''));
    const weights = weigh(topicStems(text), rarity);
    const likeness = requests.reduce((sum, it) => sum + (it.from === from ? 0 : cosine(weights, it.weights)), 0);
    return { text, worth: weights.size > 1 ? likeness / (1 + countDetails(cleaned)) : 0 };
  }
  const ranked = (lines: ReturnType<typeof rate>[]) =>
    lines.filter(({ worth }) => worth > 0).sort((a, b) => b.worth - a.worth);

  const rated = group.map((from) => {
    const { subject, sentences } = readRequest({ subject: from.subject, text: from.request });
    return { subject: rate(subject, from), sentences: sentences.slice(0, 3).map((line) => rate(line, from)) };
  });
  const title = ranked(rated.map(({ subject }) => subject)).slice(0, 1);
  const others = ranked(rated.flatMap(({ subject, sentences }) => ranked([subject, ...sentences]).slice(0, 1)));
  return [...new Set([...title, ...others].map(({ text }) => text))].slice(0, REQUESTS_NAMED);
}
