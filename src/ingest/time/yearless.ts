import { DAY_MS } from "../../domain/durations.js";
import { InputError } from "../../domain/errors.js";
import type { DateOrder } from "./date-order.js";
import { dayOf, type Stamp } from "./stamp.js";

type Yearless = NonNullable<Stamp["yearless"]>;

/** A file's first date this near to `--date` is that day, even across New Year. */
const NEAR_MS = 2 * DAY_MS;

/** Gives years to dates such as `05-21`: the first takes the year of `--date`, and the others follow it. */
export class YearlessDates {
  private isDayFirst: boolean | undefined;
  private last: Yearless | undefined;
  private lastDayMs = NaN;

  constructor(
    private readonly file: string,
    private readonly startDayMs: number | undefined,
    order: DateOrder | undefined,
  ) {
    this.isDayFirst = order && order === "dmy";
  }

  /** The day's start as given by `Date.UTC`; NaN for no such day. `text` is for errors. */
  read(date: Yearless, line: number, text: string): number {
    if (date === this.last) return this.lastDayMs;
    const place = { file: this.file, line, value: text };
    if (this.startDayMs === undefined) {
      const remedy =
        "Give the day on which it starts with --date YYYY-MM-DD, or under ingest.files in the pipeline file.";
      throw new InputError("has dates with no year", { ...place, remedy });
    }
    const readings = [false, true]
      .filter((isDayFirst) => (date.isMonthNamed ? !isDayFirst : isDayFirst === (this.isDayFirst ?? isDayFirst)))
      .map((isDayFirst) => ({ isDayFirst, dayMs: this.dayOf(date, isDayFirst) }))
      .filter(({ dayMs }) => dayMs);
    const near = readings.filter(({ dayMs }) => Math.abs(dayMs - (this.lastDayMs || this.startDayMs!)) <= NEAR_MS);
    const [chosen, other] = near.length > 0 ? near : readings;
    if (!chosen) return NaN;
    if (other && other.dayMs !== chosen.dayMs) {
      const remedy = "Set ingest.date_order to dmy or mdy, or give the file's first day with --date.";
      throw new InputError("has dates that are ambiguous: the day or the month may come first", { ...place, remedy });
    }
    if (!other && !date.isMonthNamed) this.isDayFirst = chosen.isDayFirst;
    this.last = date;
    return (this.lastDayMs = chosen.dayMs);
  }

  private dayOf({ first, second }: Yearless, isDayFirst: boolean): number {
    const knownMs = this.lastDayMs || this.startDayMs!;
    const year = new Date(knownMs).getUTCFullYear();
    const [month, day] = isDayFirst ? [second, first] : [first, second];
    const days = [year, year + 1, year - 1].map((candidate) => dayOf(candidate, month, day));
    const reachMs = this.lastDayMs ? 183 * DAY_MS : NEAR_MS;
    return days.find((dayMs) => Math.abs(dayMs - knownMs) <= reachMs) ?? days[0];
  }
}
