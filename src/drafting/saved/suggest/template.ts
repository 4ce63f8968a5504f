import { sentenceSpans } from '../../../knowledge/structure/sentences.js';
import { excerptOf, requestText } from '../../../messages/request-text.js';
import { contentStems } from '../../../ranking/stems.js';
import { readRequest, topicStems } from '../../../retrieval/query/request.js';
import { countDetails, FIRST_NAME, lowerTokensOf, type Vocabulary, withoutDetails } from './details.js';
import { byTypicality, cosine, type Weights, weigh } from './groups.js';
import type { PastReply } from './past-replies.js';

// A reply says a sentence too if it has this share of its words.
const SAYS = 0.6;
// A token is constant if this share of the customers who were told a sentence got it with that token.
const CONSTANT = 0.75;
const CANDIDATES = 5;
const REQUESTS_NAMED = 3;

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
      return kept.length > 0 || !line.trim() ? kept.join(' ') : [];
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

/** The subjects and sentences that are most typical of the group's requests, without anyone's own words. */
export function commonRequests(group: PastReply[], vocabulary: Vocabulary, rarity: (stem: string) => number): string[] {
  const weightsOf = (text: string): Weights => weigh(topicStems(text), rarity);
  const requests = group.map((from) => {
    const text = requestText({ subject: from.subject, text: from.request });
    return { from, customer: from.customer, tokens: lowerTokensOf(text), weights: weightsOf(text) };
  });
  const isConstant = constantAmong(requests);

  const lines = byTypicality(requests).flatMap(({ from }) => {
    const { subject, sentences } = readRequest({ subject: from.subject, text: from.request });
    const others = requests.filter((it) => it.from !== from);
    return [subject, ...sentences.slice(0, 3)]
      .map((line) => withoutDetails(line, { from, vocabulary, isConstant }))
      .filter((line) => !line.includes(FIRST_NAME))
      .map((line) => {
        const text = excerptOf(line.replace(/ ?\[[a-z ]+\]/g, ''));
        const likeness = others.reduce((sum, { weights }) => sum + cosine(weightsOf(text), weights), 0);
        return { text, worth: likeness / (1 + countDetails(line)) };
      })
      .filter(({ text, worth }) => worth > 0 && topicStems(text).length > 1)
      .sort((a, b) => b.worth - a.worth)
      .slice(0, 1);
  });
  return [...new Set(lines.sort((a, b) => b.worth - a.worth).map(({ text }) => text))].slice(0, REQUESTS_NAMED);
}
