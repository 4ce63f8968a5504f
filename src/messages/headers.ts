import addressparser from 'nodemailer/lib/addressparser';
import { cleanText, decodeText } from '../files/text.js';
import type { Address } from './message.js';

const MAX_FIELD_CHARACTERS = 32_000;
const MAX_ID_CHARACTERS = 500;
const ENCODED_WORD = /=\?([^?\s]{1,40})\?([bq])\?([^?]{0,2000})\?=(?:\s+(?==\?))?/gi;
const ENCODED_RUN = new RegExp(`(?:${ENCODED_WORD.source})+`, 'gi');

/** The header fields of a message or part, by their lower-case names. */
export class MailHeaders {
  readonly #fields = new Map<string, string>();
  readonly #charset: string | undefined;

  constructor(block: Buffer, charset?: string) {
    this.#charset = charset;
    for (const field of block.toString('latin1').split(/\n(?![ \t])/)) {
      const colon = field.indexOf(':');
      const name = field.slice(0, Math.max(colon, 0)).trim().toLowerCase();
      const value = field.slice(colon + 1, MAX_FIELD_CHARACTERS).replace(/[\r\n]/g, '');
      if (name && !this.#fields.has(name)) this.#fields.set(name, value);
    }
  }

  has(name: string): boolean {
    return this.#fields.has(name);
  }

  /** The first such field as one line of text; empty when there is none. */
  text(name: string): string {
    return this.has(name) ? oneLine(decodeWords(this.#undecoded(name))) : '';
  }

  addresses(name: string): Address[] {
    return parseAddresses(this.#undecoded(name));
  }

  /** Message ids with their angle brackets, which some mailers leave out. */
  ids(name: string): string[] {
    const value = this.#undecoded(name);
    const ids = value.match(/<[^<>]+>/g) ?? (/^\S+$/.test(value) && value !== '<>' ? [`<${value}>`] : []);
    return ids.map((id) => id.replace(/\s/g, '')).filter((id) => id.length <= MAX_ID_CHARACTERS);
  }

  date(): Date | null {
    const date = new Date(this.#undecoded('date').slice(0, 100));
    const year = date.getUTCFullYear();
    return year >= 1970 && year <= 9999 ? date : null;
  }

  #undecoded(name: string): string {
    return decodeText(Buffer.from(this.#fields.get(name) ?? '', 'latin1'), { declared: this.#charset }).trim();
  }
}

/** The usable addresses in a list, in lower case. */
export function parseAddresses(list: string): Address[] {
  const parse = (text: string) =>
    addressparser(text, { flatten: true }).filter(({ address }) => address.includes('@') && !address.endsWith('?='));
  const parsed = parse(list);
  // Some mailers encode the address together with the name.
  return (parsed.length > 0 ? parsed : parse(decodeWords(list)))
    .map(({ name, address }) => ({
      name: oneLine(decodeWords(name)).slice(0, 200) || null,
      address: cleanText(address).toLowerCase(),
    }))
    .filter(({ address }) => address.length <= 320 && /^(?:"[^"\n]+"|[^\s@<>,;]+)@[^\s@<>,;]+$/.test(address));
}

export function oneLine(text: string): string {
  return cleanText(text)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

/** RFC 2047. Neighbouring words are decoded together, since mailers split them inside a character. */
function decodeWords(text: string): string {
  return text.replace(ENCODED_RUN, (run) => {
    const groups: { declared: string; bytes: Buffer[] }[] = [];
    for (const [, label = '', encoding = '', data = ''] of run.matchAll(ENCODED_WORD)) {
      const declared = label.replace(/\*.*/, '').toLowerCase();
      const bytes = encoding.toLowerCase() === 'b' ? Buffer.from(data, 'base64') : decodeQ(data);
      const last = groups.at(-1);
      // ISO-2022 words each carry their own escapes, and two in a row are an error.
      if (last?.declared === declared && !declared.includes('2022')) last.bytes.push(bytes);
      else groups.push({ declared, bytes: [bytes] });
    }
    return groups.map(({ declared, bytes }) => decodeText(Buffer.concat(bytes), { declared })).join('');
  });
}

function decodeQ(data: string): Buffer {
  const bytes = Buffer.from(data.replaceAll('_', ' ')).toString('latin1');
  return Buffer.from(
    bytes.replace(/=([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
    'latin1',
  );
}
