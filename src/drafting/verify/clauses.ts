const NEGATION =
  /(?<!\p{L})(?:no|not|non|never|cannot|unable|neither|nor|nicht|kein\p{L}*|pas|aucune?|não|niet|geen|inte|nie|не)(?!\p{L})|n['’]t\b/iu;

/** The stretches of a text that a negation reaches over. */
export function clausesOf(text: string): string[] {
  return text.split(/[.!?;:,](?:\s+|$)|[\n。]| (?=(?:but|and|so|if|unless|although|because|when) )/i).filter(Boolean);
}

export const isNegated = (clause: string): boolean => NEGATION.test(clause);

/** Each line's sentences, without its list marker. */
export function sentencesOf(text: string): string[] {
  return text
    .split('\n')
    .flatMap((line) => line.replace(/^\s*(?:\d+[.)]|[-*•])\s+/, '').split(/(?<=[.!?]["”]?)\s+(?=["“*\p{Lu}])/u))
    .filter((sentence) => /[\p{L}\p{N}]/u.test(sentence));
}
