import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../domain/durations.js";
import { InputError } from "../../../domain/errors.js";
import type { Clock } from "../../time/clock.js";
import { BadRecord } from "./bad-record.js";

/** A clock that falls back by more than this has passed midnight. */
const MIDNIGHT_FALL_MS = 6 * HOUR_MS;
/** A clock that comes back to within this of where it fell from had only stumbled. */
const STUMBLE_MS = 10 * MINUTE_MS;

/** `H:MM:SS`, with or without a fraction, as milliseconds; NaN for anything else. */
export function parseTimeOfDay(text: string): number {
  const match = /^([01]?\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(text);
  return match ? Number(match[1]) * HOUR_MS + Number(match[2]) * MINUTE_MS + Math.round(1000 * Number(match[3])) : NaN;
}

/** The start of a day that Nemo wrote as `7.10.2018`, in `Date.UTC` terms; NaN for anything else. */
export function parseDay(text: string): number {
  const [, day, month, year] = (/^(\d\d?)\.(\d\d?)\.((?:19|20)\d\d)$/.exec(text) ?? []).map(Number);
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCDate() === day && date.getUTCMonth() === month - 1 ? date.getTime() : NaN;
}

/** Turns the times of day in a log's records, taken in order, into UTC. */
export class Calendar {
  /** How far the log's own clock is ahead of UTC, where the log says. */
  statedOffsetMs = NaN;
  private dayMs: number;
  private lastMs = NaN;
  private fellFromMs = NaN;

  constructor(
    private readonly file: string,
    private readonly clock: Clock,
    startDate?: string,
  ) {
    this.dayMs = startDate ? Date.parse(startDate) : NaN;
  }

  /** A date that the log states at a time of day. */
  setDay(dayMs: number, timeOfDayMs: number): void {
    // A new date announced just before midnight: the fall of the clock will count that day.
    if (dayMs === this.dayMs + DAY_MS && Math.min(timeOfDayMs, this.lastMs) > DAY_MS - MINUTE_MS) return;
    if (dayMs !== this.dayMs) this.fellFromMs = timeOfDayMs < STUMBLE_MS ? this.lastMs : NaN;
    this.dayMs = dayMs;
    this.lastMs = timeOfDayMs;
  }

  /** Whether a date that the log states at a time of day is the one that the clock has come to. */
  agreesWith(dayMs: number, timeOfDayMs: number): boolean {
    this.advance(timeOfDayMs);
    return dayMs === this.dayMs;
  }

  toUtc(timeOfDayMs: number, line: number): number {
    if (Number.isNaN(this.dayMs)) {
      throw new InputError("has no date before its first record", {
        file: this.file,
        line,
        remedy: "Give the day on which the log starts with --date YYYY-MM-DD.",
      });
    }
    this.advance(timeOfDayMs);
    const wallMs = this.dayMs + timeOfDayMs;
    if (!Number.isNaN(this.statedOffsetMs)) return wallMs - this.statedOffsetMs;
    const utcMs = this.clock.wallToUtc(line, wallMs);
    if (!Number.isNaN(utcMs)) return utcMs;
    throw new BadRecord(
      "has a time that daylight saving skips in its zone",
      new Date(wallMs).toISOString().slice(0, 19),
    );
  }

  private advance(timeOfDayMs: number): void {
    if (timeOfDayMs < this.lastMs - MIDNIGHT_FALL_MS) {
      this.dayMs += DAY_MS;
      this.fellFromMs = this.lastMs;
    } else if (timeOfDayMs > this.lastMs + MIDNIGHT_FALL_MS && Math.abs(timeOfDayMs - this.fellFromMs) < STUMBLE_MS) {
      this.dayMs -= DAY_MS;
      this.fellFromMs = NaN;
    }
    this.lastMs = timeOfDayMs;
  }
}
