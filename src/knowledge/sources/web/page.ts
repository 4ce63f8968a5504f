import { posix } from 'node:path';
import { readHtml } from '../../../files/html/page.js';
import type { Cache, CacheEntry } from '../cache.js';
import { failed, leftOut, titleFromName, toDate } from '../fields.js';
import { readArticles } from '../read.js';
import type { WebClient, WebResponse } from './client.js';

const PAGE_MEGABYTES = 10;
const DOCUMENT_MEGABYTES = 100;
const HTML = /^(?:text\/html|application\/xhtml\+xml)$/;
const EXTENSIONS: Record<string, string> = {
  'application/pdf': '.pdf',
  'application/vnd.openxmlformats-officedocument.wordprocessingml.document': '.docx',
  'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': '.xlsx',
  'text/markdown': '.md',
  'text/csv': '.csv',
  'text/plain': '.txt',
};
const SHELL = /(?:enable|requires?|turn on) javascript|javascript (?:is )?(?:required|disabled)|^loading\W*$/i;

export interface Visit extends Pick<CacheEntry, 'items'> {
  links: string[];
  redirect?: URL;
}

/** Fetches and reads one address, unless its server says that it has not changed. */
export async function visit(client: WebClient, cache: Cache, url: URL): Promise<Visit> {
  const key = url.href;
  const known = await cache.get(key);
  // The pages that it linked to are still there, even if it fails today.
  const links = known?.links ?? [];
  try {
    const megabytes = (type: string) =>
      HTML.test(type) ? PAGE_MEGABYTES : extensionOf(url, type) ? DOCUMENT_MEGABYTES : 0;
    const reply = await client.get(url, { headers: known?.validators, megabytes });
    const { status, redirect } = reply;
    if (status === 304 && known) return { items: known.items, links };
    if (redirect) return { items: [], links: [], redirect };
    if (status === 404 || status === 410) return { items: [leftOut(key, 'not found')], links: [] };
    // A page that has always needed a login is no fault of this refresh.
    if ((status === 401 || status === 403) && !known) return { items: [leftOut(key, 'needs a login')], links };
    if (status !== 200) return { items: [failed(key, `The server answered ${status}. Try again later.`)], links };

    const read = HTML.test(reply.type) ? readPage(reply) : await readDownload(reply);
    if (!read.items.some((item) => 'failed' in item && item.failed))
      await cache.set(key, { ...read, validators: conditions(reply) });
    return read;
  } catch (error) {
    return { items: [failed(key, error)], links };
  }
}

function conditions({ headers: { etag, 'last-modified': modified } }: WebResponse): Record<string, string> {
  return { ...(etag && { 'if-none-match': etag }), ...(modified && { 'if-modified-since': modified }) };
}

function readPage({ url, headers, body }: WebResponse): Visit {
  const key = url.href;
  const page = readHtml(body, { url: key, charset: /charset=([^;]+)/i.exec(headers['content-type'] ?? '')?.[1] });
  const { links, markdown: text } = page;
  const without = (reason: string) => ({ items: [leftOut(key, reason)], links });
  const prose = text.replace(/^#+ .*$/gm, '').trim();
  if (page.noindex || /noindex/i.test(String(headers['x-robots-tag']))) return without('marked noindex');
  if (page.isIndex) return without('index page');
  if (!prose || (prose.length < 300 && SHELL.test(prose))) return without('empty page, or one that needs JavaScript');
  const date = toDate(page.modified ?? headers['last-modified']);
  const title = page.title ?? titleFromName(url.pathname);
  return { items: [{ key, title, url: key, format: 'markdown', text, type: 'html', date }], links };
}

async function readDownload({ url, type, body, headers }: WebResponse): Promise<Visit> {
  const extension = extensionOf(url, type);
  if (!extension) return { items: [leftOut(url.href, `${type || 'untyped content'} is not read`)], links: [] };
  const name = posix.parse(url.pathname).name.replaceAll('%20', ' ') + extension;
  const items = (await readArticles(name, body)).map((item) => {
    const key = url.href + item.key.slice(name.length);
    return 'text' in item
      ? { ...item, key, url: item.url ?? url.href, date: item.date ?? toDate(headers['last-modified']) }
      : { ...item, key };
  });
  return { items, links: [] };
}

/** Servers often call what they do not know plain text or bytes, and then the name says more. */
function extensionOf({ pathname }: URL, type: string): string | undefined {
  const named = /\.(?:pdf|docx|xlsx|mdx?|csv|txt)$/i.exec(pathname)?.[0];
  return (/^(?:text\/plain|\w+\/octet-stream|)$/.test(type) && named) || EXTENSIONS[type];
}
