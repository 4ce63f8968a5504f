import { GREETING, SIGN_OFF } from './greetings.js';

const MAX_CHARACTERS = 400;
const words = (list: string) => new Set(list.trim().split(/\s+/));

const THANKS = words(`
  thanks thank thankyou thx ty tnx cheers appreciated appreciate danke dank dankeschön merci remercie gracias
  obrigado obrigada valeu grazie bedankt dankjewel tack tak takk kiitos dziękuję dzięki děkuji спасибо благодарю дякую
  teşekkürler teşekkür شكرا תודה 감사합니다 고맙습니다 谢谢 谢谢你 谢谢您 多谢 謝謝 ありがとう ありがとうございます
  ありがとうございました 👍 🙏`);

// "Help" and "issue" are harmless only in such phrases.
const KIND_PHRASES =
  /\bfor (?:all )?(?:the |your |that |this )?(?:\w+ )?(?:help|fix|support)\b|\bfor getting back to me\b|\bhave a \w+ (?:day|week|weekend)\b|\b(?:problem|issue) (?:is )?(?=solved|resolved|fixed)|\b(?<=thanks |thank you )again\b|\bi (?:really )?(?=appreciate)|\bgot it\b/g;
// Any other word may be a request ("but", "still", "not", "yes"), so the message gets a draft.
const PLEASANTRIES = words(`
  a all amazing and answer awesome brilliant charm clear did done everything excellent explanation fantastic fast fine
  fixed for good great guys helped helpful helps info information is it it's its job kindly like lot lovely many million
  much nice now ok okay perfect perfectly prompt quick quickly really reply resolved response set so solved sorted super
  team that that's the this trick very was wonderful worked working works you your
  vielen herzlichen lieben besten schön sehr für die ihre deine schnelle hilfe antwort das es hat geklappt funktioniert
  jetzt alles klar perfekt prima
  beaucoup bien mille pour votre ta aide réponse rapide ça cela marche fonctionne parfait je vous c'est maintenant
  muchas mil por la su tu ayuda respuesta ya funciona funcionó perfecto genial muito pela ajuda resposta perfeito
  tante molte per risposta l'aiuto perfetto ora funziona hartelijk je u wel voor de hulp het werkt nu så mycket mange
  tusen bardzo za pomoc большое за помощь ederim çok`);
const QUESTION = /(?:^|[.,!] ?)(?:is|was|did) (?:it|that|this|everything)\b/;
const GREETING_LINE = new RegExp(String.raw`^${GREETING}(?: \p{L}+)?[,!.]?$`, 'iu');
const SIGN_OFF_LINE = new RegExp(`^${SIGN_OFF}[,.!]?$`, 'iu');
const NAME = /^[-–—~]? ?\p{Lu}[\p{Ll}.]*(?: \p{Lu}[\p{Ll}.]*)?$/u;
const NOT_A_NAME =
  /\b(?:not?|still|but|broken|error|fail\w*|refund|cancel\w*|urgent|please|unsubscribe|same|stop|wrong)\b/i;

/** Whether the text only says thank you, so that there is nothing to answer. When in doubt, it is not. */
export function isThanksOnly(text: string): boolean {
  if (text.length > MAX_CHARACTERS || /[?？؟¿]/.test(text)) return false;
  const lines = text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !GREETING_LINE.test(line));
  const last = lines.at(-1) ?? '';
  if (lines.length > 1 && isName(last) && !wordsOf(last).some((word) => THANKS.has(word))) lines.pop();

  const said = lines.filter((line) => !SIGN_OFF_LINE.test(line)).map((line) => plain(withoutAddressee(line)));
  if (said.some((line) => QUESTION.test(line))) return false;
  const rest = said.flatMap((line) => wordsOf(line.replace(KIND_PHRASES, ' ')));
  return rest.some((word) => THANKS.has(word)) && rest.every((word) => THANKS.has(word) || PLEASANTRIES.has(word));
}

function isName(text: string): boolean {
  return NAME.test(text) && !NOT_A_NAME.test(text);
}

function withoutAddressee(line: string): string {
  return line.replace(
    /(?<=\b(?:[Tt]hanks|[Tt]hank you|[Dd]anke|[Mm]erci|[Gg]racias),? )\p{Lu}\p{Ll}+(?=[,.!]|$)/u,
    (name) => (isName(name) ? '' : name),
  );
}

function plain(line: string): string {
  return line.toLowerCase().replaceAll('’', "'");
}

function wordsOf(line: string): string[] {
  return plain(line).match(/[\p{L}\p{N}][\p{L}\p{N}']*|👍|🙏/gu) ?? [];
}
