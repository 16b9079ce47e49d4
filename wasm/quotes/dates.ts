// Dates as files write them, to ISO dates.

export type DateOrder = "day-first" | "month-first";

/** A date's reading in each order that it can have. They differ for 03/04/2026. */
export type DateReadings = Partial<Record<DateOrder, string>>;

/** How each month's name starts in English, and in German, French and Spanish where that differs. */
const months = [
  "jan|ene",
  "feb|fév",
  "mar|mär|mrz",
  "apr|avr|abr",
  "may|mai",
  "jun|juin",
  "jul|juil",
  "aug|aoû|ago",
  "sep",
  "oct|okt",
  "nov",
  "dec|dez|déc|dic",
].map((starts) => new RegExp(`^(${starts})`, "i"));

export const monthNamed = (name: string) => months.findIndex((month) => month.test(name)) + 1;

const millisecondsPerDay = 86_400_000;

export const addDays = (date: string, days: number) =>
  new Date(Date.parse(date) + days * millisecondsPerDay).toISOString().slice(0, 10);

export const daysBetween = (from: string, to: string) => (Date.parse(to) - Date.parse(from)) / millisecondsPerDay;

/** Undefined if the calendar has no such day. Two digits are a year from 1970 to 2069. */
export function isoDate(year: number, month: number, day: number): string | undefined {
  const fullYear = year < 70 ? 2000 + year : year < 100 ? 1900 + year : year;
  const date = new Date(Date.UTC(fullYear, month - 1, day));
  const exists = fullYear >= 1900 && fullYear < 2200 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.toISOString().slice(0, 10) : undefined;
}

const either = (date: string | undefined): DateReadings => ({ "day-first": date, "month-first": date });

type Parts = [string, string, string, string];
const spellings: [RegExp, (parts: Parts) => DateReadings][] = [
  [/(?<!\d)(\d{4})[-/._](\d\d?)[-/._](\d\d?)(?!\d)/g, ([year, month, day]) => either(isoDate(+year, +month, +day))],
  [/(?<!\d)(\d{4})年(\d\d?)月(\d\d?)日?/g, ([year, month, day]) => either(isoDate(+year, +month, +day))],
  [
    /(?<!\d)(\d{4})[- /](\p{L}{3,10})[- /](\d\d?)(?![\d:]|[- /,]+\d{4})/gu,
    ([year, month, day]) => either(isoDate(+year, monthNamed(month), +day)),
  ],
  [
    /(?<![\d:])(\d\d?)(?:st|nd|rd|th|\.)?[- /_]?(\p{L}{3,10})[.,]?[- /_]?'?(\d{4}|\d\d)(?![\d:]|,? \d{4}(?![\d.]))/giu,
    ([day, month, year]) => either(isoDate(+year, monthNamed(month), +day)),
  ],
  [
    /(?<!\p{L})(\p{L}{3,10})\.?[- /_]{1,2}(\d\d?)(?:st|nd|rd|th)?(?: \d\d:[\d:]+(?: [a-z]+)?)?[-, /_']{1,2}(\d{4}|\d\d)(?![\d:])/giu,
    ([month, day, year]) => either(isoDate(+year, monthNamed(month), +day)),
  ],
  [
    /(?<!\d)(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/g,
    ([first, mark, second, year]) => {
      const dayFirst = isoDate(+year, +second, +first);
      // Wherever dates are written with points, the day comes first.
      return mark === "." && dayFirst
        ? either(dayFirst)
        : { "day-first": dayFirst, "month-first": isoDate(+year, +first, +second) };
    },
  ],
  [/(?<![\d.])(\d{4})(\d\d)(\d\d)(?!\d|\.\d*[1-9])/g, ([year, month, day]) => either(isoDate(+year, +month, +day))],
];

export interface FoundDate {
  at: number;
  end: number;
  readings: DateReadings;
}

/** Every date in a text, from the left. */
export function datesIn(text: string): FoundDate[] {
  const found: FoundDate[] = [];
  for (const [pattern, read] of spellings) {
    for (const match of text.matchAll(pattern)) {
      const date = { at: match.index, end: match.index + match[0].length, readings: read(match.slice(1) as Parts) };
      const isNew = found.every(({ at, end }) => date.end <= at || date.at >= end);
      if (isNew && Object.values(date.readings).some(Boolean)) found.push(date);
    }
  }
  return found.sort((a, b) => a.at - b.at);
}

/** Of a Unix time, in any unit from seconds to nanoseconds. A spreadsheet may have given it an exponent. */
function unixSeconds(cell: string): number | undefined {
  let count = /^\d+([.,]\d+)?(e\+?\d\d?)?$/i.test(cell) ? Number(cell.replace(",", ".")) : 0;
  while (count > 1e11 && count < 1e19) count /= 1000;
  // With fewer than six digits left, it is not sure even of the day.
  return count > 5e8 && count < 7e9 && !/^\d[.,]?\d{0,4}e/i.test(cell) ? count : undefined;
}

/** A date written as one number: 260320, a spreadsheet's count of days, or a Unix time. */
function dateOfCount(cell: string): string | undefined {
  const count = /^\d+([.,]\d+)?$/.test(cell) ? Number.parseInt(cell, 10) : 0;
  if (/^\d{6}$/.test(cell)) return isoDate(Math.floor(count / 1e4), Math.floor(count / 100) % 100, count % 100);
  if (count > 25_000 && count < 80_000) return addDays("1899-12-30", count);
  const seconds = unixSeconds(cell);
  return seconds ? addDays("1970-01-01", Math.floor(seconds / 86_400)) : undefined;
}

/** The ISO time in a cell that holds this date. It ends in Z if the cell has a zone. A date alone is often written as midnight. */
export function timeOfCell(cell: string, date: string): string | undefined {
  const iso = (milliseconds: number) => new Date(milliseconds).toISOString().slice(0, 19);
  const seconds = unixSeconds(cell);
  if (seconds) return /e/i.test(cell) ? undefined : `${iso(seconds * 1000)}Z`;
  const [, hour, minute = "", second = "0", half, zone, sign, zoneHour = "0", zoneMinute = "0"] =
    /(?<![\d:+-])(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(z|utc|gmt|([+-])(\d\d):?(\d\d)?)?$/i.exec(cell) ?? [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const minutes = 60 * hours + Number(minute) + Number(second) / 60;
  if (!(minutes > 0 && hours < 24)) return undefined;
  const offset = (sign === "-" ? -1 : 1) * (60 * Number(zoneHour) + Number(zoneMinute));
  return iso(Date.parse(date) + Math.round((minutes - offset) * 60_000)) + (zone ? "Z" : "");
}

/** Whether a cell such as "Jun 20" is this date without its year. */
export const isDayOf = (cell: string, date: string) =>
  /^\p{L}{3,10}\.?[ -]\d\d?$|^\d\d?[ -]\p{L}{3,10}$/u.test(cell) &&
  datesIn(`${cell} ${date.slice(0, 4)}`)[0]?.readings["day-first"] === date;

/** The reading that is not after this day, if it is the only one. */
export function onlyReadingBy(readings: DateReadings | undefined, day: string): DateOrder | undefined {
  const orders = (["day-first", "month-first"] as const).filter((order) => (readings?.[order] ?? "9") <= day);
  return orders.length === 1 ? orders[0] : undefined;
}

export function dateOfCell(cell: string): DateReadings | undefined {
  const counted = dateOfCount(cell);
  return counted ? either(counted) : datesIn(cell)[0]?.readings;
}

/** The order that these dates show, if they agree. */
export function orderIn(dates: Iterable<DateReadings | undefined>): DateOrder | undefined {
  const shown = new Set<DateOrder>();
  for (const date of dates) {
    if (date && !date["day-first"]) shown.add("month-first");
    if (date && !date["month-first"]) shown.add("day-first");
  }
  return shown.size === 1 ? [...shown][0] : undefined;
}
