/** How values are written, whichever build of DuckDB gave them. */
import { DAY_MS } from "../../domain/durations.js";
import { Numeral } from "../../domain/literal.js";

export const TICKS_PER_SECOND = { s: 1n, ms: 1000n, us: 1_000_000n, ns: 1_000_000_000n };
export type TimeUnit = keyof typeof TICKS_PER_SECOND;

const INFINITE_TICKS = 2n ** 63n - 1n;
const INFINITE_DAYS = 2 ** 31 - 1;
/** The Gregorian calendar repeats every 400 years. */
const DAYS_IN_400_YEARS = 146_097;

/** ISO 8601, for years beyond the reach of `Date` too. */
export function dateText(days: number): string {
  if (Math.abs(days) >= INFINITE_DAYS) return days > 0 ? "infinity" : "-infinity";
  const cycles = Math.floor(days / DAYS_IN_400_YEARS);
  const date = new Date((days - cycles * DAYS_IN_400_YEARS) * DAY_MS).toISOString();
  const year = Number(date.slice(0, 4)) + 400 * cycles;
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return sign + String(Math.abs(year)).padStart(sign ? 6 : 4, "0") + date.slice(4, 10);
}

/** ISO 8601 UTC to the millisecond, and finer where the value is. */
export function timestampText(ticks: bigint, unit: TimeUnit): string {
  if (ticks >= INFINITE_TICKS || ticks <= -INFINITE_TICKS) return ticks > 0n ? "infinity" : "-infinity";
  const nanos = ticks * (TICKS_PER_SECOND.ns / TICKS_PER_SECOND[unit]);
  const day = 86_400n * TICKS_PER_SECOND.ns;
  const ofDay = ((nanos % day) + day) % day;
  const clock = new Date(Number(ofDay / 1_000_000n)).toISOString().slice(10, -1);
  const finer = String(ofDay % 1_000_000n)
    .padStart(6, "0")
    .replace(/(000)+$/, "");
  return `${dateText(Number((nanos - ofDay) / day))}${clock}${finer}Z`;
}

export function integerLiteral(value: bigint): number | Numeral {
  return Number.isSafeInteger(Number(value)) ? Number(value) : new Numeral(String(value));
}

/** These are the powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Rounds as `toPrecision` does, but faster. One division of exact numbers rounds just as reading the digits would. */
function toDigits(value: number, digits: number): number {
  const scale = POWERS_OF_TEN[digits - 1 - Math.floor(Math.log10(Math.abs(value)))];
  return scale ? Math.round(value * scale) / scale : Number(value.toPrecision(digits));
}

/** The shortest number that is the same in 32 bits: 0.1, not 0.10000000149011612. */
export function shortestFloat(value: number): number {
  if (Number.isSafeInteger(value)) return value;
  for (let digits = 6; digits <= 9; digits++) {
    const shorter = toDigits(value, digits);
    if (Math.fround(shorter) === value) return shorter;
  }
  return value;
}
