import { DAY_MS } from "../../domain/durations.js";
import { InputError } from "../../domain/errors.js";
import { dayOf, fullYear } from "./stamp.js";

export type DateOrder = "dmy" | "mdy" | "ymd";

const MAX_NOTED_DATES = 1000;

/** Reads dates such as `03/04/2024`, and gathers what a file's dates say of their order. */
export class DateReader {
  private readonly noted = new Map<string, { line: number; dayMs: number }>();
  /** Pairs of dates on either side of a midnight. */
  private readonly midnights: [string, string][] = [];
  private last = { text: "", dayMs: NaN, timeOfDayMs: NaN };

  constructor(private readonly order?: DateOrder) {}

  /** The start of the date's day, or NaN for no such day. While the order is unknown, any valid reading is used. */
  read(text: string, timeOfDayMs: number, line: number): number {
    const { last } = this;
    if (text !== last.text) {
      const days = (this.order ? [this.order] : ordersFor(text)).map((order) => dayIn(order, text));
      const dayMs = days.find(Boolean) ?? NaN;
      if (dayMs && this.noted.size < MAX_NOTED_DATES && !this.noted.has(text)) {
        this.noted.set(text, { line, dayMs });
        if (last.timeOfDayMs - timeOfDayMs > DAY_MS * 0.9) this.midnights.push([last.text, text]);
      }
      [last.text, last.dayMs] = [text, dayMs];
    }
    last.timeOfDayMs = timeOfDayMs;
    return last.dayMs;
  }

  /**
   * The order in which to read the file again, or undefined if it was read rightly. Throws if the order is ambiguous.
   */
  correction(file: string, knownDayMs: number | undefined): DateOrder | undefined {
    const dates = [...this.noted.keys()];
    if (this.order || dates.length === 0) return undefined;
    const possible = ordersFor(dates[0]).filter((order) => dates.every((text) => dayIn(order, text)));
    const clues: ((order: DateOrder) => boolean)[] = [
      (order) => dates.some((text) => dayIn(order, text) === knownDayMs),
      (order) => this.midnights.some(([a, b]) => dayIn(order, b) - dayIn(order, a) === DAY_MS),
      // No country writes the month first with dots.
      (order) => order === "dmy" && /^\d+\.\d+\.\d{4}$/.test(dates[0]),
    ];
    const orders = clues.reduce((left, clue) => (left.some(clue) ? left.filter(clue) : left), possible);
    const open = dates.find((text) => orders.some((order) => dayIn(order, text) !== dayIn(orders[0], text)));
    if (orders.length > 0 && !open) {
      return dates.every((text) => dayIn(orders[0], text) === this.noted.get(text)!.dayMs) ? undefined : orders[0];
    }
    const value = open ?? dates.find((text) => !dayIn("dmy", text)) ?? dates[0];
    const problem = open
      ? `has dates that are ambiguous: the day or the ${orders.includes("mdy") ? "month" : "year"} may come first`
      : "has some dates with the day first and some with the month first";
    throw new InputError(problem, {
      file,
      line: this.noted.get(value)!.line,
      value,
      remedy: `Set ingest.date_order to ${(open ? orders : ["dmy", "mdy"]).join(" or ")}${open ? ", or give the day with --date" : ""}.`,
    });
  }
}

/** The orders that a date may be in. A two-digit year comes first only between dashes or dots. */
function ordersFor(text: string): DateOrder[] {
  return /^\d\d[-.]\d\d[-.]\d\d$/.test(text) ? ["dmy", "mdy", "ymd"] : ["dmy", "mdy"];
}

function dayIn(order: DateOrder, text: string): number {
  const parts = text.split(/[-/.]/);
  const part = (letter: string): string => parts[order.indexOf(letter)];
  return dayOf(fullYear(part("y")), Number(part("m")), Number(part("d")));
}
