import { Tokenizer } from 'htmlparser2';

const UNSEEN = /^(?:script|style|title|template|xml)$/;
const PARAGRAPH = /^(?:p|h[1-6]|blockquote|pre|table|ul|ol|hr)$/;
const BLOCK = /^(?:div|li|tr|dl|dt|dd|section|article|header|footer|address|center|form|fieldset|caption)$/;
const MAX_QUOTE_MARKS = 8;

/** Whether a link's address is written after its words. */
type LinkRule = (url: string, label: string) => boolean;
// "It fails on this page" means nothing without the address.
const TELLING_LINKS: LinkRule = (url, label) => /^https?:\/\/\S{1,200}$/i.test(url) && !/\w\.\w/.test(label);
const EVERY_LINK: LinkRule = (url, label) =>
  /^(?:https?:\/)?\/\S{1,2000}$/i.test(url) && !label.includes(url.replace(/^https?:\/\/|\/$/gi, ''));

/** An HTML body as its plain-text twin would read, with ">" before quoted lines, so that one cleaner serves both. */
export function htmlBodyToText(html: string, { everyLink = false } = {}): string {
  const page = new Page(everyLink ? EVERY_LINK : TELLING_LINKS);
  const ignore = () => {};
  let tag = '';
  let attributes: Record<string, string> = {};
  let attribute = '';
  const addToAttribute = (text: string) => {
    attributes[attribute] += text;
  };
  // The tokenizer alone, since building a tree takes quadratic time on deeply nested tags.
  const tokenizer = new Tokenizer(
    { decodeEntities: true },
    {
      onopentagname(start, end) {
        tag = html.slice(start, end).toLowerCase();
        attributes = {};
      },
      onattribname(start, end) {
        attribute = html.slice(start, end).toLowerCase();
        attributes[attribute] = '';
      },
      onattribdata: (start, end) => addToAttribute(html.slice(start, end)),
      onattribentity: (code) => addToAttribute(String.fromCodePoint(code)),
      onopentagend: () => page.open(tag, attributes),
      onselfclosingtag: () => UNSEEN.test(tag) || page.open(tag, attributes),
      onclosetag: (start, end) => page.close(html.slice(start, end).toLowerCase()),
      ontext: (start, end) => page.write(html.slice(start, end)),
      ontextentity: (code) => page.write(String.fromCodePoint(code)),
      onattribend: ignore,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return page.text();
}

class Page {
  #lines: string[] = [];
  #line = '';
  #hasWords = false;
  #unseen: string | null = null;
  #preformatted = 0;
  #quoteDepth = 0;
  /** For each open blockquote, whether it quotes: editors also use the tag to indent. */
  #blockquotes: boolean[] = [];
  #link: { url: string; label: string } | null = null;
  readonly #showsAddress: LinkRule;

  constructor(showsAddress: LinkRule) {
    this.#showsAddress = showsAddress;
  }

  open(tag: string, { style = '', href = '' }: Record<string, string>): void {
    if (tag === 'body') this.#unseen = null;
    if (UNSEEN.test(tag)) this.#unseen ??= tag;
    if (tag === 'br') this.#endLine();
    this.#breakAt(tag);
    if (tag === 'pre' && this.#preformatted++ === 0) this.#line = '';
    if (tag === 'li') this.#line = '- ';
    if (tag === 'td' || tag === 'th') this.write(' ');
    if (tag === 'a') this.#link = { url: href.trim(), label: '' };
    if (tag === 'blockquote') {
      const quotes = !/border: ?none/i.test(style) || /border-left/i.test(style);
      this.#blockquotes.push(quotes);
      if (quotes) this.#quoteDepth++;
    }
  }

  close(tag: string): void {
    if (tag === this.#unseen) this.#unseen = null;
    this.#breakAt(tag);
    if (tag === 'pre' && this.#preformatted > 0) this.#preformatted--;
    if (tag === 'blockquote' && this.#blockquotes.pop()) this.#quoteDepth--;
    if (tag === 'a' && this.#link) {
      const { url, label } = this.#link;
      this.#link = null;
      if (label.trim() && this.#showsAddress(url, label)) this.write(` <${url}>`);
    }
  }

  write(text: string): void {
    if (this.#unseen) return;
    if (this.#link) this.#link.label += text;
    for (const [index, piece] of (this.#preformatted ? text.split('\n') : [text]).entries()) {
      if (index > 0) this.#endLine();
      this.#line += piece;
      this.#hasWords ||= /[^ \t\r\n]/.test(piece);
    }
  }

  text(): string {
    this.#endLine();
    return this.#lines.join('\n');
  }

  #breakAt(tag: string): void {
    const isParagraph = PARAGRAPH.test(tag);
    if (this.#hasWords && (isParagraph || BLOCK.test(tag))) this.#endLine();
    if (isParagraph && /[^> ]/.test(this.#lines.at(-1) ?? '')) this.#endLine();
  }

  #endLine(): void {
    const marks = '> '.repeat(Math.min(this.#quoteDepth, MAX_QUOTE_MARKS));
    this.#lines.push(marks + (this.#preformatted ? this.#line : this.#line.replace(/[ \t\r\n]+/g, ' ').trim()));
    this.#line = '';
    this.#hasWords = false;
  }
}
