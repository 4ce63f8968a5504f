import { searchConfigFor } from '../../src/db/terms.js';
import { describeError } from '../../src/errors.js';
import { requestText } from '../../src/messages/request-text.js';
import {
  multiQuery,
  queriesPerQuestion,
  singleQuery,
  stepBackText,
  withStepBack,
} from '../../src/retrieval/query/queries.js';
import { readRequest, wholeText } from '../../src/retrieval/query/request.js';
import { rewriteRequest } from '../../src/retrieval/query/rewrite.js';
import type { AgentParts, Node, State } from '../state.js';

/** Turns the request into queries: several for the first search, and a more general one for the second. */
export const transform: Node = (state, parts) =>
  state.searches === 0 ? firstQueries(state, parts) : widerQueries(state, parts);

const firstQueries: Node = async (state, parts) => {
  const { ticket, request, classification, stages, language, vectors } = state;
  const routed = Object.entries(parts.settings.routes).find(([name]) => name === classification?.category)?.[1];
  const collections = ticket.collections?.length ? ticket.collections : routed;
  const scope = { ...(await parts.retriever.open({ collections, shared: true }, vectors)), ticketId: ticket.ticketId };
  const fallback = requestText(ticket.message);
  if (!stages.multiQuery) return { scope, querySets: [singleQuery(request, fallback)] };

  const articles = scope.index.language;
  const isOtherLanguage = language !== null && searchConfigFor(language) !== articles;
  // A ticket has three calls. If its category took one, the model can still search for itself once it has read.
  const mayCall = isOtherLanguage || !classification?.tokens.input;
  const update =
    scope.index.entries.size > 0 && mayCall
      ? await askForRewrites(wholeText(request) || fallback, articles, parts)
      : {};
  const { questions = [], paraphrases = [] } = update.rewrites ?? {};
  // The customer's own words find nothing in articles of another language, so there the model's take their place.
  const isForeign = questions.length > 0 && isOtherLanguage;
  const searched = isForeign ? readRequest({ subject: '', text: questions.join('\n') }) : request;
  const whole = multiQuery(searched, fallback, [
    ...paraphrases,
    ...(questions.length === 1 && !isForeign ? questions : []),
  ]);
  return { ...update, scope, querySets: [whole, ...queriesPerQuestion(searched, update.rewrites?.questions)] };
};

async function askForRewrites(request: string, language: string, { models }: AgentParts): Promise<Partial<State>> {
  const chat = await models.chat();
  if (!chat) return {};
  return rewriteRequest(chat, request, language).catch((error) => ({
    degraded: [`The chat model did not rewrite the queries: ${describeError(error)}`],
  }));
}

const widerQueries: Node = async ({ querySets: [whole, ...questions], rewrites, classification }) => {
  if (!whole) return {};
  const general = rewrites?.general || stepBackText(whole, classification?.terms ?? []);
  return { querySets: [withStepBack(whole, general), ...questions] };
};
