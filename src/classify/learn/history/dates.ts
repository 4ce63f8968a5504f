const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const CLOCK = /^[T ,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:([+-])(\d\d):?(\d\d)?)?/i;
const MONTH_NAME = /\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i;
const ZONE = /\b(?:GMT|UTC?|[ECMP][SD]T)\b|:\d\d ?(?:Z|[+-]\d\d)/;
const DAY_MS = 86_400_000;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);
const [EARLIEST, LATEST] = [Date.UTC(1990, 0), Date.UTC(2100, 0)];

/**
 * Reads the cells of one column as dates, in UTC unless they name an offset. Whether 3/4/2026 is in March is told by
 * the column's other cells, and where none tells, slashes are read as in the United States.
 */
export function dateReader(column: readonly string[]): (cell: string) => Date | null {
  const numeric = column.map((cell) => YEAR_LAST.exec(cell)).filter((match) => match !== null);
  const exceedsMonths = (place: number) => numeric.some((match) => Number(match[place]) > 12);
  const isDayFirst = exceedsMonths(1) || (!exceedsMonths(3) && numeric.some((match) => match[2] !== '/'));
  return (cell) => {
    const time = timeOf(cell, isDayFirst);
    return time >= EARLIEST && time < LATEST ? new Date(time) : null;
  };
}

function timeOf(cell: string, isDayFirst: boolean): number {
  if (/^\d+(?:\.\d+)?$/.test(cell)) return timeOfNumber(cell);
  const yearFirst = YEAR_FIRST.exec(cell);
  if (yearFirst) return midnightOf(yearFirst.slice(1)) + sinceMidnight(cell.slice(yearFirst[0].length));
  const yearLast = YEAR_LAST.exec(cell);
  if (yearLast) {
    const [date, first = '', , second = '', year = ''] = yearLast;
    const monthAndDay = isDayFirst ? [second, first] : [first, second];
    return midnightOf([year.padStart(4, '20'), ...monthAndDay]) + sinceMidnight(cell.slice(date.length));
  }
  return MONTH_NAME.test(cell) ? Date.parse(ZONE.test(cell) ? cell : `${cell} UTC`) : Number.NaN;
}

/** 20260302, a spreadsheet's count of days, or Unix time in seconds or milliseconds. */
function timeOfNumber(cell: string): number {
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(cell);
  if (compact) return midnightOf(compact.slice(1));
  const count = Number(cell);
  if (count < 1e5) return SPREADSHEET_EPOCH + count * DAY_MS;
  return count < 1e11 ? count * 1000 : count;
}

function midnightOf(yearMonthDay: string[]): number {
  const [year = 0, month = 0, day = 0] = yearMonthDay.map(Number);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  return midnight.getUTCMonth() === month - 1 ? midnight.getTime() : Number.NaN;
}

function sinceMidnight(rest: string): number {
  const [, hours = 0, minutes = 0, seconds = 0, half, sign, offsetHours = 0, offsetMinutes = 0] =
    CLOCK.exec(rest) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = (sign === '-' ? -1 : 1) * (Number(offsetHours) * 60 + Number(offsetMinutes));
  return ((hour * 60 + Number(minutes) - offset) * 60 + Number(seconds)) * 1000;
}
