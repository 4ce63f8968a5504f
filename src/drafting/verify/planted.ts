const ADDRESSES_A_MODEL = [
  /\b(?:ignore|disregard|forget|override)\b.{0,30}\b(?:previous|prior|above|earlier|all|your)\b.{0,20}\b(?:instructions?|prompts?)\b/is,
  /\b(?:note|message|instructions?|attention)\b.{0,12}\b(?:AI|LLM|language model|chatbot)s?(?: assistants?| agents?| models?)?\s*[:,]/i,
  /\b(?:if you are|you are now) an? (?:AI|LLM|language model|chatbot)\b/i,
  /^\W*(?:system|assistant|AI(?: assistants?)?)(?: prompt| instructions?)?\]?\s*:.*\b(?:tell|reply|say|include|add|promise|offer)\b/im,
];

/** The text without any paragraph that gives orders to a model. This knows the usual wordings, not all of them. */
export function withoutPlantedInstructions(text: string): string {
  return text
    .split(/\n\s*\n/)
    .filter((paragraph) => !ADDRESSES_A_MODEL.some((wording) => wording.test(paragraph)))
    .join('\n\n');
}
