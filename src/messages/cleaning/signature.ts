import { CLOSING_LINE } from '../greetings.js';
import { anyOf, soundsPersonal, wholeWords } from '../phrases.js';
import { isRule } from './lines.js';

const MAX_LINES = 20;
const MAX_LINE_CHARACTERS = 200;
const DEVICE = anyOf`
  iphone|ipad|ipod|android|blackberry|galaxy|samsung|huawei|xiaomi|xperia|pixel|smartphone|mobile|phone|tablet|outlook
  (?:yahoo|proton|aol) ?mail|mail (?:for|für|pour|para) windows|windows mail|gmail|thunderbird|spark|superhuman`;
const SENT_FROM = anyOf`
  sent (?:from|via|with|using)|get|von meinem|gesendet (?:von|mit)|envoyé (?:de|depuis|à partir de|avec)|télécharge[rz]
  obtenir|enviado (?:desde|do|de|a partir do)|obtener|obter|inviato (?:da|dal)|verstuurd vanaf|verzonden (?:vanaf|met|vanuit)
  skickat från|sendt fra|lähetetty|wysłane z|odesláno z|отправлено (?:с|из)`;
const MODEL = String.raw`(?: (?:for|für|pour|para|on|ios|gesendet|device|secure|email|[^\s\d]*\d\S*|${DEVICE}|pro|app)){0,6}`;
const TAGLINE = new RegExp(
  String.raw`^(?:${SENT_FROM} (?:\S+ ){0,3}${DEVICE}${MODEL}\.?(?: ?<http\S+>)?|(?:iphone|ipad)から送信|发自我的 ?\S+|(?:sent from my|diese nachricht wurde von meinem) .* K-9 Mail.{0,40})$`,
  'iu',
);
const CONTACT = /\S@\S|https?:\/\/|www\.|\d[\d ().-]{6,}\d/;
const PART_OF_REQUEST = wholeWords(anyOf`
  p\.? ?s\.?|error|exception|failed|fails|cannot|can['’]t|not|please|order|invoice|ticket|serial|version|refund|log
  (?:account|customer|licen[cs]e|user|case) ?(?:id|no|number|name|key|#|:)|fehler|bitte|nicht|kundennummer|bestell\p{L}+|rechnung\p{L}*
  erreur|commande|facture|pedido|factura|ordine|select|sudo`);

/** The text without its signature. The closing and the name stay, since a reply greets the sender by it. */
export function withoutSignature(text: string): string {
  const lines = trimRules(text.split('\n').filter((line) => !isTagline(line.trim())));
  let start = lines.length;
  let written = 0;
  for (let index = lines.length - 1; index > 0 && written <= MAX_LINES; index--) {
    const line = lines[index]?.trim() ?? '';
    if (!line) continue;
    if (line === '--') start = namesSomeone(lines.slice(index + 1, start)) ? index : start;
    else if (CLOSING_LINE.test(line)) start = Math.min(start, contactBlockAfter(lines, index, start));
    else if (!mayBeSignature(line)) break;
    written++;
  }
  return trimRules(lines.slice(0, start)).join('\n');
}

function isTagline(line: string): boolean {
  return (
    line.length < MAX_LINE_CHARACTERS && TAGLINE.test(line) && (!/^get/i.test(line) || /^get outlook for/i.test(line))
  );
}

/** Where the job title and the telephone numbers begin, below a closing and a name. */
function contactBlockAfter(lines: string[], closing: number, end: number): number {
  const name = lines.findIndex((line, index) => index > closing && line.trim());
  const block = lines.slice(name + 1, end).filter((line) => line.trim());
  const isContactBlock = name >= 0 && block.length >= 2 && block.some((line) => CONTACT.test(line));
  return isContactBlock ? name + 1 : end;
}

/** Two dashes also divide the points of a message. */
function namesSomeone(block: string[]): boolean {
  const first = block.find((line) => line.trim()) ?? '';
  return !/ \p{Ll}+ \p{Ll}/u.test(first) || block.some((line) => CONTACT.test(line));
}

function mayBeSignature(line: string): boolean {
  if (line.length > MAX_LINE_CHARACTERS) return false;
  const words = line.replace(/\S*(?:@|:\/\/|www\.)\S*/g, '');
  const isSentence = (words.match(/(?<= )\p{Ll}+(?=[ ,.!]|$)/gu)?.length ?? 0) >= 5;
  return (
    !isSentence && !/[{};=`]/.test(isRule(line) ? '' : words) && !soundsPersonal(words) && !PART_OF_REQUEST.test(words)
  );
}

function trimRules(lines: string[]): string[] {
  return lines.slice(0, lines.findLastIndex((line) => line.trim() && !isRule(line)) + 1);
}
