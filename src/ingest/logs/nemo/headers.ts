import { MINUTE_MS } from "../../../domain/durations.js";
import type { LogBuilder } from "../log-builder.js";
import { BadRecord } from "./bad-record.js";
import { type Calendar, parseDay } from "./calendar.js";
import type { NemoRecord } from "./record.js";

const MAX_OFFSET_MINUTES = 14 * 60;

/** Reads the records that describe the log itself. Those with an IMEI, an IMSI or a phone number are not looked into. */
export class Headers {
  synthetic = false;
  /** The last `#START` has its `#STOP`. */
  complete = false;

  constructor(
    private readonly log: LogBuilder,
    private readonly calendar: Calendar,
  ) {}

  read(id: string, record: NemoRecord): void {
    if (id === "#PRODUCT") this.synthetic ||= /synthetic/i.test(record.text(3));
    else if (id === "#UT") this.readOffset(record);
    else if (id === "#START" || id === "DATE") {
      this.calendar.setDay(dayOf(record), record.timeOfDayMs());
      this.complete = false;
    } else if (id === "#STOP") {
      this.complete = true;
      if (this.calendar.agreesWith(dayOf(record), record.timeOfDayMs())) return;
      this.log.warn(`Its #STOP, on line ${record.line}, is dated otherwise than its records lead to. Check its clock.`);
    }
  }

  /** The first value leads from UTC to local time, the second, where there is one, to the log's own times. */
  private readOffset(record: NemoRecord): void {
    const toLog = record.optional(4, "offset from UTC");
    const minutes = Number.isNaN(toLog) ? record.number(3, "offset from UTC") : toLog;
    if (Math.abs(minutes) > MAX_OFFSET_MINUTES) throw new BadRecord("has an offset from UTC of over 14 hours", minutes);
    this.calendar.statedOffsetMs = Math.round(minutes * MINUTE_MS);
  }
}

function dayOf(record: NemoRecord): number {
  const text = record.text(record.firstParameter());
  if (Number.isNaN(parseDay(text))) throw new BadRecord("has no date of the form day.month.year", text);
  return parseDay(text);
}
