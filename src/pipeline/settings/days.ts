import { DAY_MS, HOUR_MS } from "../../domain/durations.js";
import { InputError } from "../../domain/errors.js";
import { offsetAtMs, wallClockToUtc } from "../../ingest/time/zone.js";
import type { ResultSettings } from "./schema.js";

/** A half-open range of time, in milliseconds since 1970. */
export interface Period {
  startMs: number;
  endMs: number;
}

/** A day as YYYY-MM-DD, with `today` and `yesterday` taken in the zone. */
export function resolveDay(day: string, zone: string, nowMs: number): string {
  if (day !== "today" && day !== "yesterday") return day;
  return addDays(dayOf(nowMs, zone), day === "yesterday" ? -1 : 0);
}

/** The day that the zone's calendar shows at an instant, as YYYY-MM-DD. */
export function dayOf(timeMs: number, zone = "UTC"): string {
  const utcDay = Math.floor(timeMs / DAY_MS);
  const offsetMs = offsetAtUtcMidnightMs(utcDay, zone);
  const isSteady = offsetMs === offsetAtUtcMidnightMs(utcDay + 1, zone);
  return new Date(timeMs + (isSteady ? offsetMs : offsetAtMs(timeMs, zone))).toISOString().slice(0, 10);
}

/** Asking a zone for its offset is slow, and an archive has many logs for each day. */
const midnightOffsetsMs = new Map<string, number>();

function offsetAtUtcMidnightMs(utcDay: number, zone: string): number {
  const key = `${zone} ${utcDay}`;
  if (!midnightOffsetsMs.has(key)) midnightOffsetsMs.set(key, offsetAtMs(utcDay * DAY_MS, zone));
  return midnightOffsetsMs.get(key)!;
}

export function addDays(day: string, count: number): string {
  return new Date(Date.parse(day) + count * DAY_MS).toISOString().slice(0, 10);
}

/** The time from the start of `from` to the end of `to`, which must both be dates. */
export function periodOf({ from, to, timezone = "UTC" }: Pick<ResultSettings, "from" | "to" | "timezone">): Period {
  if (from && to && from > to) {
    throw new InputError(`is after the last day, ${to}`, { key: "from", value: from, remedy: "Swap --from and --to." });
  }
  return {
    startMs: from ? startOfDay(Date.parse(from), timezone) : -Infinity,
    endMs: to ? startOfDay(Date.parse(to) + DAY_MS, timezone) : Infinity,
  };
}

/** The instant at which a day starts. Where daylight saving skips midnight, that is when the clocks go forward. */
function startOfDay(wallMs: number, zone: string): number {
  const startMs = wallClockToUtc(wallMs, zone, "first");
  return Number.isNaN(startMs) ? startOfDay(wallMs + HOUR_MS / 4, zone) : startMs;
}

export function isWithin({ startMs, endMs }: Period, timeMs: number): boolean {
  return timeMs >= startMs && timeMs < endMs;
}
