import { DAY_MS, HOUR_MS, MINUTE_MS, SERIAL_OF_1970 } from "../../domain/durations.js";
import { fixedOffsetMs } from "./zone.js";
import { offsetsOfZoneName } from "./zone-names.js";

export const DAYS_FROM_1900_TO_1904 = 1462;

/** A time outside these years comes from a clock that was never set, or is no time. */
export const FIRST_MS = Date.UTC(1990, 0, 1);
export const LAST_MS = Date.UTC(2100, 0, 1);

/** What a cell says of a date and a time. Any part may be missing. */
export interface Stamp {
  /** The day's start as given by `Date.UTC`; or a date such as `03/04/24`, whose order is yet to be settled. */
  day?: number | string;
  /** In place of `day`, a date with no year: its numbers as written, or month and day where the month has a name. */
  yearless?: { first: number; second: number; isMonthNamed: boolean };
  timeOfDayMs?: number;
  /** The offset from UTC, positive to the east. */
  offsetMs?: number;
  /** In place of `offsetMs`, an abbreviation that needs a zone to settle it, such as `CST`. */
  zoneName?: string;
  /** The cell was a bare number, taken as a spreadsheet's count of days. */
  serial?: true;
}

const MAX_STAMP_CHARS = 64;
const MONTHS = [
  "jan",
  "feb|f[eé]v",
  "mar",
  "apr|avr",
  "ma[yi]",
  "jun|juin",
  "jul|juil",
  "aug|ao[uû]",
  "sep",
  "oct",
  "nov",
  "d[eé]c",
].map((start) => new RegExp(`^(${start})`, "i"));

const NUMBER = /^\d+(?:[.,](\d+))?(e\+?\d+)?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[T_ -]?(\d\d)(\d\d)(\d\d.*)|[T_ ](\d\d?:.*))?$/;
const NUMERIC_DATE = /^(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)(?:(?:[T_-]|,? +(?:[-à] )?)(\d.*))?$/i;
const NAMED_DATE =
  /^(?:\p{L}+\.?,? )??(?:(\d\d?)[-/ ]?(\p{L}{3,})\.?|(\p{L}{3,})\.? (\d\d?)),?[-/ ]?(\d{4}|\d\d)(?:,?[ T_:]+(\d.*))?$/u;
/** As C and Java print a time: `Tue May 21 09:30:00 EDT 2024`. */
const YEAR_LAST = /^(?:\p{L}{3} )?(\p{L}{3}) +(\d\d?) (\d\d:\S+(?: \S+)?) (\d{4})$/u;
const YEARLESS = /^(?:(\d\d?)[-/.](\d\d?)\.?|(\d\d?)[- ](\p{L}{3,})\.?|(\p{L}{3,})\.? +(\d\d?))(?:[ T_]+(\d\d?:.*))?$/u;
const UNIX_TIME = /^[1-3]\d{9}(\d{3})?$/;
const TIME = /^(\d\d?)([:.h-])(\d\d?)(?:(?:\2|:)(\d\d?)(?:[.,:](\d+))?)?\s*([ap]\.?m\.?)?\s*([a-z+-].*)?$/i;

/** Reads a date, a time of day, or both, as text, a Unix time in s, ms, µs or ns, or a spreadsheet serial. */
export function parseStamp(text: string): Stamp | undefined {
  if (text.length > MAX_STAMP_CHARS) return undefined;
  if (UNIX_TIME.test(text)) return fromNumber(Number(text), 0);
  const date = NUMERIC_DATE.exec(text);
  if (date && date[1].length === 4) return withTime(dayOf(+date[1], +date[3], +date[4]), date[5]);
  // With nothing after it, 13.04.24 is a time of day; `parseDateStamp` takes it as a date.
  const isDottedTime = date?.[2] === "." && !date[5] && date[4].length === 2;
  if (date && !isDottedTime) return withTime([date[1], date[3], date[4]].join(date[2]), date[5]);

  const compact = COMPACT.exec(text);
  const compactDay = compact ? dayOf(+compact[1], +compact[2], +compact[3]) : NaN;
  if (compact && compactDay) return withTime(compactDay, compact[7] ?? (compact[4] && compact.slice(4, 7).join(":")));
  const number = NUMBER.exec(text);
  if (number) return fromNumber(Number(text.replace(",", ".")), number[2] ? Infinity : (number[1]?.length ?? 0));

  const yearLast = YEAR_LAST.exec(text);
  if (yearLast) return withTime(dayOf(+yearLast[4], monthOf(yearLast[1]), +yearLast[2]), yearLast[3]);
  // In `21 May 09:30:00` the hour must not be taken for a year.
  const yearless = YEARLESS.exec(text);
  if (yearless?.[7]) return withoutYear(yearless);
  const named = NAMED_DATE.exec(text);
  if (!named) return parseTime(text);
  return withTime(dayOf(fullYear(named[5]), monthOf(named[2] ?? named[3]), Number(named[1] ?? named[4])), named[6]);
}

/** Like `parseStamp`, for a cell that is known to hold a date, such as `04.03.24` or `21/05`. */
export function parseDateStamp(text: string): Stamp | undefined {
  const yearless = YEARLESS.exec(text);
  if (yearless) return withoutYear(yearless);
  return /^\d\d?\.\d\d?\.\d\d$/.test(text) ? { day: text } : parseStamp(text);
}

/** A day's start as given by `Date.UTC`; NaN if the calendar has no such day, or it is outside 1990 to 2099. */
export function dayOf(year: number, month: number, day: number): number {
  const ms = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || ms < Date.UTC(year, month, 1));
  return exists && year > 99 && ms >= FIRST_MS && ms < LAST_MS ? ms : NaN;
}

export function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length !== 2 ? year : year + (year < 90 ? 2000 : 1900);
}

/** The zone that a heading such as `Time (UTC)`, `utc_time` or `Heure GMT+1` states. */
export function zoneOfHeading(heading: string): string | undefined {
  const match = /(?:utc|gmt)( ?[+-]\d\d?(?::\d\d)?)?/i.exec(heading);
  const zone = match ? `UTC${match[1] ?? ""}` : undefined;
  return zone && !Number.isNaN(fixedOffsetMs(zone)) ? zone : undefined;
}

function monthOf(name: string): number {
  return MONTHS.findIndex((pattern) => pattern.test(name)) + 1;
}

function withoutYear(match: RegExpExecArray): Stamp | undefined {
  const stamp = match[7] ? parseTime(match[7]) : {};
  const name = match[4] ?? match[5];
  const [first, second] = name ? [monthOf(name), Number(match[3] ?? match[6])] : [+match[1], +match[2]];
  return stamp && first > 0 ? { ...stamp, yearless: { first, second, isMonthNamed: name !== undefined } } : undefined;
}

function withTime(day: number | string, time: string | undefined): Stamp | undefined {
  const stamp = time ? parseTime(time) : {};
  if (!stamp || Number.isNaN(day)) return undefined;
  stamp.day = day;
  return stamp;
}

function parseTime(text: string): Stamp | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const { 3: minutes, 4: seconds = "0", 5: fraction, 6: half, 7: zone } = match;
  let hours = Number(match[1]);
  if (half && hours > 12) return undefined;
  if (half) hours = (hours % 12) + (/p/i.test(half) ? 12 : 0);
  if (hours > 23 || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  const fractionMs = fraction ? Math.round(1000 * Number(`0.${fraction}`)) : 0;
  const timeOfDayMs = hours * HOUR_MS + Number(minutes) * MINUTE_MS + Number(seconds) * 1000 + fractionMs;
  if (!zone) return { timeOfDayMs };
  // After an offset, a zone's name adds nothing: `+01:00[Europe/Paris]`, `GMT+0200 (CEST)`, `-0400 EDT`.
  const named = offsetsOfZoneName(zone);
  const offsetMs =
    named.length === 1 ? named[0] : fixedOffsetMs(zone.replace(/ ?[[(].*[\])]$|(?<=\d) [A-Z]{3,5}$/, ""));
  if (!Number.isNaN(offsetMs)) return { timeOfDayMs, offsetMs };
  return /^[A-Z]{1,4}T$/.test(zone) ? { timeOfDayMs, zoneName: zone } : undefined;
}

function fromNumber(value: number, decimals: number): Stamp | undefined {
  const split = (ms: number): Stamp => ({ day: ms - (ms % DAY_MS), timeOfDayMs: ms % DAY_MS });
  const epochMs = [value * 1000, value, value / 1e3, value / 1e6].find((ms) => ms >= FIRST_MS && ms < LAST_MS);
  // A spreadsheet shows 1709557201000 as 1.70956E+12, and saves what it shows.
  const isRoundedOff = decimals === Infinity && value === Number(value.toPrecision(6));
  if (epochMs !== undefined) return isRoundedOff ? undefined : { ...split(Math.round(epochMs)), offsetMs: 0 };

  // A serial's last digit is coarser than a millisecond, so it means a whole second if it can.
  const exactMs = value * DAY_MS;
  const wholeSecondMs = 1000 * Math.round(exactMs / 1000);
  const serialMs =
    Math.abs(exactMs - wholeSecondMs) <= DAY_MS / 10 ** decimals / 2 ? wholeSecondMs : Math.round(exactMs);
  if (value < 1) return { timeOfDayMs: serialMs, serial: true };
  const ms = serialMs - SERIAL_OF_1970 * DAY_MS;
  return ms >= FIRST_MS && ms < LAST_MS ? { ...split(ms), serial: true } : undefined;
}
