const CODE =
  /(?<![\p{L}\p{N}_./-])(?:\p{L}{1,12}[-_]?\d{2,}[\p{L}\d-]*|0x[\da-f]{4,}|(?:err|error)_\w{2,40})|(?<=\b(?:error|code|fault)[ :#]{1,3})\d{3,}/giu;

const shapeOf = (code: string) => code.toLowerCase().replace(/[-_]/g, '').replace(/\d+/g, '0');

/** Matches the whole code, in any case and however it is punctuated. */
function patternOf(code: string, before = ''): RegExp {
  const runs = code.replace(/[-_]/g, '').match(/\d+|\D+/g) ?? [];
  const spelt = runs.map((run) => [...run].join('[-_]?')).join('[-_ ]?');
  return new RegExp(`${before}(?<![\\p{L}\\p{N}])${spelt}(?![\\p{L}\\p{N}])`, 'iu');
}

/** Error codes, SKUs and the like. */
export const codesIn = (text: string) => [...new Set(text.match(CODE))].filter((code) => code.length <= 48);

export function holdsCode(text: string, code: string): boolean {
  // The pattern is slow to compile, and most texts lack even the code's digits.
  const mayHold = text.replace(/[-_]/g, '').includes(/\d+/.exec(code)?.[0] ?? '');
  return mayHold && patternOf(code).test(text);
}

/** Whether the text calls it an error, as opposed to an order's number or a model's name. */
export const isCalledError = (text: string, code: string) =>
  /^err/i.test(code) || patternOf(code, '\\b(?:error|fault)(?: code| number)?[ :#"“]{1,3}').test(text);

/** The code, if the text names others of its family and none of those that were asked about. */
export function unlistedCode(text: string, codes: string[]): string | undefined {
  if (codes.some((code) => holdsCode(text, code))) return undefined;
  const shapes = new Set(codesIn(text).map(shapeOf));
  return codes.find((code) => shapes.has(shapeOf(code)));
}
