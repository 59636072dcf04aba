import type { ClockOptions } from "../time/clock.js";
import { zoneOfHeading } from "../time/stamp.js";
import type { Grid } from "./grid.js";

/** Adds to the settings what a table says of its own times: a zone in their heading, and its workbook's first day. */
export function clockOptionsOf(grid: Grid, timeHeading: string | undefined, options: ClockOptions): ClockOptions {
  return { ...options, timezone: zoneOfHeading(timeHeading ?? "") ?? options.timezone, from1904: grid.from1904 };
}
