import type { LogFacts } from "../../domain/log.js";
import { openSource } from "../../ingest/files/open.js";
import { readLog } from "../../ingest/logs/read-log.js";
import type { StageResult, Store } from "../../store/store.js";
import { hasChanged } from "../inputs/input.js";
import { addDays, dayOf, periodOf } from "../settings/days.js";
import { readKey, stageKey } from "../stages/keys.js";
import type { LogJob } from "../stages/results.js";

/** The days on which a log has a sample, a fix or an event, in order. */
export async function daysOfLog(
  job: LogJob,
  facts: LogFacts,
  zone: string | undefined,
  store: Store,
): Promise<string[]> {
  if (facts.first_time_ms === null || facts.last_time_ms === null) return [];
  const [first, last] = [dayOf(facts.first_time_ms, zone), dayOf(facts.last_time_ms, zone)];
  if (first === last) return [first];
  if (addDays(first, 1) === last) return [first, last];

  // An export of a whole campaign has days with no drive, and only its rows can tell which.
  const key = stageKey("days", readKey(job), zone);
  const known = store.recall<StageResult<string[]>>(key);
  if (known) return known.value;
  const { batches, fixes, events } = await readLog(openSource(job.input.file), job.options);
  const times = [...batches.map((batch) => batch.numbers.time!), fixes.timeMs, events.map((event) => event.time)];
  const days = daysAmong([...times, [facts.first_time_ms, facts.last_time_ms]], zone);
  if (!hasChanged(job.input)) store.remember({ key, value: days, files: {} });
  return days;
}

function daysAmong(timeListsMs: Iterable<number>[], timezone: string | undefined): string[] {
  const days = new Set<string>();
  let period = { startMs: 0, endMs: 0 };
  for (const timesMs of timeListsMs) {
    for (const timeMs of timesMs) {
      if (!(timeMs < period.startMs || timeMs >= period.endMs)) continue;
      const day = dayOf(timeMs, timezone);
      days.add(day);
      period = periodOf({ from: day, to: day, timezone });
    }
  }
  return [...days].sort();
}

/** Groups items by day, in order, from `from` to `to`. An item with several days is listed under each. */
export function groupByDay<Item extends { days: string[] }>(
  items: readonly Item[],
  { from, to }: { from?: string; to?: string },
): Map<string, Item[]> {
  const byDay = new Map<string, Item[]>();
  for (const item of items) {
    for (const day of item.days) {
      if ((from && day < from) || (to && day > to)) continue;
      if (!byDay.has(day)) byDay.set(day, []);
      byDay.get(day)!.push(item);
    }
  }
  return new Map([...byDay.keys()].sort().map((day) => [day, byDay.get(day)!]));
}
