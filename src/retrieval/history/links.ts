const ADDRESS = /https?:\/\/[^\s<>"')\]]+/g;

/**
 * Returns a function that gives the articles which a reply links. People paste an address with a language, an anchor or
 * an old title in it, so it is known by its host and its last part, and by the number with which that part may begin.
 */
export function linkFinder(articles: Iterable<{ id: number; key: string; url: string | null }>) {
  // A name that two articles share names neither.
  const byName = new Map<string, number | null>();
  for (const { id, key, url } of articles) {
    for (const name of url ? namesOf(url) : [slugOf(key)]) byName.set(name, byName.has(name) ? null : id);
  }
  return (reply: string): number[] => {
    const found = (reply.match(ADDRESS) ?? []).map((written) => {
      const address = written.replace(/[.,;:!?]+$/, '');
      const names = [...namesOf(address), slugOf(URL.parse(address)?.pathname ?? '')];
      return names.map((name) => byName.get(name)).find(Boolean);
    });
    return [...new Set(found.flatMap((id) => id ?? []))];
  };
}

/** The most exact first. */
function namesOf(address: string): string[] {
  const url = URL.parse(address);
  if (!url) return [];
  const host = url.host.replace(/^www\./, '');
  const page = `${host}${url.pathname.replace(/\/$/, '')}`;
  const slug = slugOf(url.pathname);
  return [
    ...new Set([page + url.search + url.hash, page + url.search, page, `${host} ${/^\d{3,}/.exec(slug)?.[0] ?? slug}`]),
  ];
}

const slugOf = (path: string) =>
  (
    path
      .replace(/(?:\/(?:index|readme))?(?:\.\w{2,4})?\/?$/i, '')
      .split('/')
      .at(-1) ?? ''
  ).toLowerCase();
