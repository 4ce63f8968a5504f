/**
 * Whether a text is about switching something on (1) or off (-1); 0 if neither, or both. The models put the two side
 * by side, and keyword search drops "on" and "off" as stop words, so nothing else can tell them apart.
 */
export type Direction = 1 | 0 | -1;

const particle = (word: string) => String.raw`(?:turn|switch|toggl)\w*(?: [\w'’-]+){0,4}? ${word}`;
const ON = new RegExp(
  String.raw`\b(?:${particle('(?:back )?on')}|(?:re-?)?(?:enabl|activat)(?:e|ing)|opt(?:ing)?[ -]in|join(?:ing)?|(?:re)?subscrib(?:e|ing)|sign(?:ing)? up|unmut(?:e|ing)|unblock(?:ing)?|resum(?:e|ing))\b`,
  'i',
);
const OFF = new RegExp(
  String.raw`\b(?:${particle('off')}|(?:disabl|deactivat|unsubscrib|mut|silenc)(?:e|ing)|opt(?:ing)?[ -]out|(?:get|come) out of|get rid of|leav(?:e|ing) (?:the|a|your|my)|stop(?:ping)?|(?:no longer|not|\w+n['’]t) want)\b`,
  'i',
);

export const directionOf = (text: string) => (Number(ON.test(text)) - Number(OFF.test(text))) as Direction;
