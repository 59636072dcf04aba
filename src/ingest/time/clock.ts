/**
 * The times of one file, from its cells to UTC.
 *
 *     const result = await withClock(file, options, async (clock) => {
 *       for (…each row, in order…) {
 *         const timeMs = clock.read(row.line, timeCell, dateCell);
 *         if (typeof timeMs === "string") reject(row.line, timeMs);
 *       }
 *       return { …, zone_assumed: clock.zoneAssumed };
 *     });
 */
import { DAY_MS, HOUR_MS } from "../../domain/durations.js";
import { InputError, quote } from "../../domain/errors.js";
import { maskIdentities } from "../text/identities.js";
import { type DateOrder, DateReader } from "./date-order.js";
import { DAYS_FROM_1900_TO_1904, parseDateStamp, type Stamp } from "./stamp.js";
import { StampReader } from "./stamp-reader.js";
import { YearlessDates } from "./yearless.js";
import { ZoneClock } from "./zone-clock.js";
import { offsetsOfZoneName } from "./zone-names.js";
import { offsetsOfWallClock, type RepeatedHour } from "./zone.js";

/** A time of day as receivers write it: `093000.25`. */
const SIX_DIGITS = /^(\d\d)(\d\d)(\d\d)(\.\d+)?$/;

/** The keys of `ReadOptions` that bear on time. `clockOptionsOf` gives those of a table. */
export interface ClockOptions {
  timezone?: string;
  date?: string;
  date_order?: DateOrder;
  repeated_hour?: RepeatedHour;
  /** No setting, but that of the `Grid` that holds the times. */
  from1904?: boolean;
}

/**
 * Runs `read`, which must start afresh at each call. Where the end of a file shows that its start was misread (the
 * month came first; the repeated hour was the second), it runs again. What nothing settles is an `InputError`.
 */
export async function withClock<Result>(
  file: string,
  options: ClockOptions,
  read: (clock: Clock) => Promise<Result>,
): Promise<Result> {
  for (let clock = new Clock(file, options); ;) {
    const result = await read(clock);
    const corrected = clock.corrected();
    if (!corrected) return result;
    clock = corrected;
  }
}

export class Clock {
  /** True once a time was read that states no zone, while none was set. */
  zoneAssumed = false;
  private readonly dates: DateReader;
  private readonly zone: ZoneClock;
  private readonly startDayMs: number | undefined;
  private daysPassed = 0;
  private lastTimeOfDayMs = NaN;
  private readonly yearless: YearlessDates;
  private stamps: StampReader | undefined;
  private lastDate: { text: string; stamp?: Stamp } = { text: "" };
  private readonly serials = { line: 0, text: "", lastMs: NaN, shortSteps: 0, longSteps: 0 };

  constructor(
    private readonly file: string,
    private readonly options: ClockOptions,
    occurrences?: RepeatedHour[],
  ) {
    this.dates = new DateReader(options.date_order);
    this.zone = new ZoneClock(options.timezone ?? "UTC", options.repeated_hour, occurrences);
    this.startDayMs = options.date ? Date.parse(options.date) : undefined;
    this.yearless = new YearlessDates(file, this.startDayMs, options.date_order);
  }

  /**
   * Whole milliseconds since 1970, UTC; or the reason to reject the row. Give `date` only if the table has such a
   * column. Times with no date start on `options.date` and roll over at midnight; without it they are an `InputError`.
   */
  read(line: number, time: string, date?: string): number | string {
    this.stamps ??= new StampReader(date === undefined ? (text) => this.timeAlone(text) : timeBesideDate);
    const stamp = this.stamps.read(time);
    if (stamp?.timeOfDayMs === undefined) {
      const problem = time === "" ? "The time is missing" : `The time ${quotedStamp(time)} cannot be read`;
      return `${problem}. Write it as 2024-03-15 13:45:00, in the years 1990 to 2099.`;
    }
    const { timeOfDayMs } = stamp;
    let { day, yearless, serial } = stamp;
    if (day === undefined && !yearless && date !== undefined) {
      if (date !== this.lastDate.text) this.lastDate = { text: date, stamp: parseDateStamp(date) };
      day = this.lastDate.stamp?.day ?? NaN;
      yearless = this.lastDate.stamp?.yearless;
      serial = this.lastDate.stamp?.serial;
    }
    if (serial && this.options.from1904 && typeof day === "number") day += DAYS_FROM_1900_TO_1904 * DAY_MS;
    if (yearless) day = this.yearless.read(yearless, line, date ?? time);
    if (typeof day === "string") day = this.dates.read(day, timeOfDayMs, line);
    if (Number.isNaN(day)) {
      return `The date ${quotedStamp(date ?? time)} cannot be read. Write it as 2024-03-15, or check ingest.date_order.`;
    }
    const wallMs = (day ?? this.runningDay(line, time, timeOfDayMs)) + timeOfDayMs;
    if (stamp.serial) this.noteSerial(line, time, wallMs);
    if (stamp.offsetMs !== undefined) return wallMs - stamp.offsetMs;
    if (stamp.zoneName) return wallMs - this.offsetOfName(stamp.zoneName, wallMs, line, time);
    const utcMs = this.wallToUtc(line, wallMs);
    if (!Number.isNaN(utcMs)) return utcMs;
    return `The time ${quote(time)} does not exist in ${this.options.timezone}: daylight saving skips it. Give --timezone as the offset that the clock kept, such as +01:00.`;
  }

  /**
   * Converts a time for a reader that parses its own. `wallMs` is the clock's reading given to `Date.UTC`. Returns NaN
   * for a time that daylight saving skips.
   */
  wallToUtc(line: number, wallMs: number): number {
    if (this.options.timezone) return this.zone.toUtc(wallMs, line);
    this.zoneAssumed = true;
    return wallMs;
  }

  /** A clock for reading the file again, if this one misread it. */
  corrected(): Clock | undefined {
    const { line, text, shortSteps, longSteps } = this.serials;
    if (longSteps > Math.max(1, shortSteps)) {
      throw new InputError("has times that are bare numbers, but neither Unix times nor spreadsheet serials", {
        file: this.file,
        line,
        value: text,
        remedy: "Export the times as 13:45:00, or name another column under ingest.columns.time.",
      });
    }
    const order = this.dates.correction(this.file, this.startDayMs);
    if (order) return new Clock(this.file, { ...this.options, date_order: order });
    const occurrences = this.zone.correction(this.file);
    return occurrences && new Clock(this.file, this.options, occurrences);
  }

  private timeAlone(text: string): string {
    return this.options.date ? text.replace(SIX_DIGITS, "$1:$2:$3$4") : text;
  }

  /** The UTC offset of a zone's abbreviation. It may be ambiguous or unknown, so the zone that was set must fit it. */
  private offsetOfName(name: string, wallMs: number, line: number, time: string): number {
    const { timezone } = this.options;
    const meant = offsetsOfZoneName(name);
    // A clock may keep standard time all year, so the zone's offsets of the other season count too.
    for (const shiftMs of timezone ? [0, 182 * DAY_MS] : []) {
      const offsets = offsetsOfWallClock(wallMs + shiftMs, timezone!);
      const fitting = offsets.find((offsetMs) => (meant.length > 0 ? meant.includes(offsetMs) : offsetMs !== 0));
      if (fitting !== undefined && (meant.length > 0 || shiftMs === 0)) return fitting;
    }
    const problem = meant.length > 0 ? "stands for several zones" : "is not known";
    throw new InputError(
      `has times in ${name}, which ${problem}${timezone ? `, and ${timezone} does not fit it` : ""}`,
      {
        file: this.file,
        line,
        value: time,
        remedy: "Give the zone with --timezone, as a name such as America/Chicago or an offset such as -06:00.",
      },
    );
  }

  private runningDay(line: number, time: string, timeOfDayMs: number): number {
    if (this.startDayMs === undefined) {
      throw new InputError("has times but no date", {
        file: this.file,
        line,
        value: time,
        remedy: "Give the day on which it starts with --date YYYY-MM-DD, or under ingest.files in the pipeline file.",
      });
    }
    const stepMs = timeOfDayMs - this.lastTimeOfDayMs;
    if (stepMs < -DAY_MS / 2) this.daysPassed++;
    else if (stepMs > DAY_MS / 2 && this.daysPassed > 0) this.daysPassed--;
    this.lastTimeOfDayMs = timeOfDayMs;
    return this.startDayMs + this.daysPassed * DAY_MS;
  }

  /** Seconds since midnight look like serials, but taken as days they put hours between one row and the next. */
  private noteSerial(line: number, text: string, wallMs: number): void {
    const { serials } = this;
    const stepMs = Math.abs(wallMs - serials.lastMs);
    if (stepMs > 2 * HOUR_MS && serials.longSteps++ === 0) Object.assign(serials, { line, text });
    else if (stepMs > 0 && stepMs <= 2 * HOUR_MS) serials.shortSteps++;
    serials.lastMs = wallMs;
  }
}

/** Rewrites the forms that are a time of day only beside a date: `134500`, and a time on a spreadsheet's day zero. */
function timeBesideDate(time: string): string {
  return time.replace(/^(\d\d?)(\d\d)(\d\d)(\.\d+)?$/, "$1:$2:$3$4").replace(/^(1899-12-3[01]|19[07]0-01-01)[T ]/, "");
}

/** Quotes a bad time with identities masked: a shifted row may put a phone number or an IMEI in its column. */
function quotedStamp(text: string): string {
  return quote(maskIdentities(text));
}
