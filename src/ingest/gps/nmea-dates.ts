import { DAY_MS } from "../../domain/durations.js";
import { InputError } from "../../domain/errors.js";
import type { LogBuilder } from "../logs/log-builder.js";
import type { ReadOptions } from "../settings.js";
import { offsetAtMs } from "../time/zone.js";

/** GPS counts weeks in ten bits, so an old receiver's dates fall back by this much. */
const ERA_MS = 1024 * 7 * DAY_MS;
/** Until this day civil GPS was degraded to about 100 m, so no track of use here is older. */
const FIRST_USEFUL_DAY_MS = Date.UTC(2000, 4, 2);
/** Earlier dates get a warning, since they may be recent ones that rolled over. An era after this day is 2030. */
const FIRST_TRUSTED_DAY_MS = Date.UTC(2010, 4, 18);
/** Two dates that are this near to a whole number of eras apart are taken as differing by a rollover. */
const SAME_CAMPAIGN_MS = 366 * DAY_MS;

export interface FixTime {
  timeOfDayMs: number;
  /** NaN where no sentence gave a date. */
  dayMs: number;
}

/**
 * Each fix's time in UTC. A fix with no date takes its neighbour's, allowing for midnight. The host's clock plays no
 * part.
 */
export function resolveTimes(file: string, fixes: FixTime[], options: ReadOptions, log: LogBuilder): Float64Array {
  const timeOfDayMs = fixes.map((fix) => fix.timeOfDayMs);
  const resolved = new Float64Array(timeOfDayMs.length);
  if (resolved.length === 0) return resolved;
  const dayMs = afterRollover(
    fixes.map((fix) => fix.dayMs),
    options.date,
    log,
  );
  let first = dayMs.findIndex((day) => !Number.isNaN(day));
  if (first < 0) dayMs[(first = 0)] = startDayMs(file, timeOfDayMs[0], options);

  const nextTo = (fix: number, neighbour: number): number => {
    const stepMs = timeOfDayMs[fix] - timeOfDayMs[neighbour];
    return resolved[neighbour] + stepMs - DAY_MS * Math.round(stepMs / DAY_MS);
  };
  for (let fix = first; fix < resolved.length; fix++) {
    resolved[fix] = Number.isNaN(dayMs[fix]) ? nextTo(fix, fix - 1) : dayMs[fix] + timeOfDayMs[fix];
  }
  for (let fix = first - 1; fix >= 0; fix--) resolved[fix] = nextTo(fix, fix + 1);
  return resolved;
}

/** Moves dates on by whole eras where the day given, the file's other dates or the history of GPS call for it. */
function afterRollover(stated: number[], date: string | undefined, log: LogBuilder): number[] {
  const erasUpTo = (laterMs: number, dayMs: number): number => {
    const eras = Math.round((laterMs - dayMs) / ERA_MS);
    return eras > 0 && Math.abs(laterMs - dayMs - eras * ERA_MS) <= SAME_CAMPAIGN_MS ? eras : 0;
  };
  const givenMs = date === undefined ? NaN : Date.parse(date);
  const possible = stated.map((day) => {
    const leastEras = Math.ceil((FIRST_USEFUL_DAY_MS - day) / ERA_MS);
    return day + ERA_MS * Math.max(leastEras, erasUpTo(givenMs, day));
  });
  const latestMs = possible.reduce((latest, day) => (day > latest ? day : latest), 0);
  const days = possible.map((day) => day + ERA_MS * erasUpTo(latestMs, day));

  const iso = (ms: number): string => new Date(ms).toISOString().slice(0, 10);
  const moved = days.findIndex((day, fix) => day > stated[fix]);
  if (moved >= 0) {
    log.warn(
      `The receiver's date ${iso(stated[moved])} is taken as ${iso(days[moved])}: its GPS week has rolled over.`,
    );
  } else if (latestMs > 0 && latestMs < FIRST_TRUSTED_DAY_MS && date === undefined) {
    log.warn(
      `The track is dated ${iso(latestMs)}. If the receiver's GPS week has rolled over, it is of ` +
        `${iso(latestMs + ERA_MS)}: give that day with --date.`,
    );
  }
  return days;
}

/** The UTC day of a first fix that falls on `options.date` in the user's zone. */
function startDayMs(file: string, timeOfDayMs: number, { date, timezone = "UTC" }: ReadOptions): number {
  if (date === undefined) {
    throw new InputError("has times but no date, as it holds no RMC or ZDA sentence with a fix", {
      file,
      remedy: "Give the day on which it starts with --date YYYY-MM-DD, or under ingest.files in the pipeline file.",
    });
  }
  const dayMs = Date.parse(date);
  return dayMs - DAY_MS * Math.floor((timeOfDayMs + offsetAtMs(dayMs + timeOfDayMs, timezone)) / DAY_MS);
}
