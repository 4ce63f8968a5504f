/** The reasons that read the same whether a draft is quoted or written. */

export const NO_ARTICLES = 'There are no articles to answer from.';

export const nearestIsInternal = (title: string) => `The nearest article, "${title}", is internal and is never quoted.`;

export function answeredBy(titles: readonly string[], { isPartial }: { isPartial: boolean }): string {
  const named = [...new Set(titles)].map((title) => `"${title}"`).join(' and ');
  return isPartial ? `Partly answered by ${named}; the draft leaves the rest to a person.` : `Answered by ${named}.`;
}
