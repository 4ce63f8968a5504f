/**
 * The seconds that a Retry-After header, or a vendor's like it, asks us to wait. It may give the seconds that are left,
 * or the moment at which they end, as an HTTP date or in Unix time. Undefined when it is absent or unreadable.
 */
export function retryAfterSeconds(header: string | string[] | null | undefined, now = Date.now()): number | undefined {
  const value = String(header ?? '').trim();
  const seconds = /^-?[\d.]+$/.test(value) ? Number(value) : Date.parse(value) / 1000;
  if (Number.isNaN(seconds)) return undefined;
  // Nobody asks for a wait of decades, so a number that large is a moment.
  const isMoment = seconds > now / 2000 || /[a-z]/i.test(value);
  return Math.max(isMoment ? seconds - now / 1000 : seconds, 0);
}
