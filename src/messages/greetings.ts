import { anyOf } from './phrases.js';

// The words that open and close a letter, as parts of regular expressions that take the flags `iu`.

export const GREETING = `${anyOf`
  hi|hiya|hey|hello|dear|greetings|good (?:morning|afternoon|evening|day)
  hallo|guten tag|hoi|bonjour|salut|hola|olá|ciao|buongiorno`}(?!\\p{L})`;

/** A closing that says nothing else. */
export const SIGN_OFF = anyOf`
  (?:(?:with )?(?:best|kind|kindest|warm|warmest) )?regards|(?:best|kind|warm) wishes|(?:all the )?best
  (?:yours )?(?:sincerely|faithfully|truly)|sincerely yours|br
  mit (?:freundlichen|besten) grü(?:ß|ss)en|(?:viele|beste|liebe|freundliche) grü(?:ß|ss)e|gruß|mfg|(?:bien )?cordialement
  salutations|saludos(?: cordiales)?|un saludo|atentamente|atenciosamente|cumprimentos|(?:cordiali|distinti) saluti
  met vriendelijke groet(?:en)?|groeten|med vänlig(?:a)? hälsning(?:ar)?|med ven[nl]lig hilsen|mvh
  ystävällisin terveisin|pozdrawiam|z poważaniem|s pozdravem|с уважением`;

/** Any closing, also one that thanks the reader. */
export const CLOSING = `(?:${SIGN_OFF}|${anyOf`
  thanks (?:and|&) (?:(?:best|kind|kindest|warm|warmest) )?regards|(?:many )?thanks|thank you|cheers`})`;

export const CLOSING_LINE = new RegExp(`^${CLOSING}[,.!]?$`, 'iu');
