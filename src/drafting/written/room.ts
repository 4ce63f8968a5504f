import type { ChatSettings } from '../../config/models.js';

/** What one ticket may send to the chat model over all its calls, in characters. */
export const TICKET_BUDGET = 32_000;

// Prose has about four. Steps, links and other languages have fewer, and a server that is still short says so.
const CHARACTERS_PER_TOKEN = 3.3;
const REPLY_TOKENS = 800;
// Ollama's default, to which it cuts a longer prompt without a word.
const OLLAMA_CONTEXT = 4096;
// One ticket with an odd script can overflow a context that suits the rest, so the lesson is not kept for ever.
const LESSON_MS = 60 * 60_000;

/** How many characters one call may hold: as the settings say, or fewer once the server has found a prompt too long. */
export function contextRoom({ model, baseUrl, contextTokens }: ChatSettings) {
  const isOllama = model?.startsWith('ollama:') || /:11434\b/.test(baseUrl ?? '');
  const tokens = contextTokens ?? (isOllama ? OLLAMA_CONTEXT : Infinity);
  const configured = Math.floor((tokens - Math.min(REPLY_TOKENS, tokens / 5)) * CHARACTERS_PER_TOKEN);
  let lesson = { room: configured, until: 0 };
  return {
    now: () => (Date.now() < lesson.until ? lesson.room : configured),
    shrinkTo(room: number) {
      lesson = { room, until: Date.now() + LESSON_MS };
    },
  };
}
