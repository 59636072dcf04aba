/** The lengths of time that the viewer shades, labels or leaves blank. */
import { TECHS } from "../../../domain/metrics.js";
import type { Drive } from "./drive.js";

export interface TimeRange {
  fromMs: number;
  toMs: number;
}

export interface CellTimeRange extends TimeRange {
  cell: string;
}

const SHORTEST_GAP_MS = 10_000;
const STEPS_IN_A_GAP = 5;

/** How long values may be apart and still be joined by a line: a few of their usual steps. */
export function gapLimitMs(timesMs: ArrayLike<number>): number {
  const steps = Float64Array.from(
    { length: Math.max(timesMs.length - 1, 0) },
    (_, at) => timesMs[at + 1] - timesMs[at],
  );
  // The lower median, so that of two steps the long one is the gap.
  const usualMs = steps.sort()[(steps.length - 1) >> 1] ?? 0;
  return Math.max(SHORTEST_GAP_MS, STEPS_IN_A_GAP * usualMs);
}

/** The time ranges in which the handset was in the zone. Each ends at its last sample there. */
export function timesInZone({ timesMs, numbers }: Drive, zoneM: number): TimeRange[] {
  const limitMs = gapLimitMs(timesMs);
  const ranges: TimeRange[] = [];
  let open: TimeRange | undefined;
  timesMs.forEach((timeMs, row) => {
    if (!(numbers.distance_m[row] < zoneM)) open = undefined;
    else if (open && timeMs - open.toMs <= limitMs) open.toMs = timeMs;
    else ranges.push((open = { fromMs: timeMs, toMs: timeMs }));
  });
  return ranges;
}

/** The serving cells of each technology. A handset may be on LTE and NR at once, which is no change of cell. */
export function timesOnCells({ timesMs, techs, cells }: Drive): Map<string, CellTimeRange[]> {
  const limitMs = gapLimitMs(timesMs);
  const byTech = new Map<string, CellTimeRange[]>(TECHS.map((tech) => [tech, []]));
  timesMs.forEach((timeMs, row) => {
    const [cell, ranges] = [cells[row], byTech.get(techs[row] ?? "")];
    if (cell === null || !ranges) return;
    const last = ranges.at(-1);
    const continues = last !== undefined && timeMs - last.toMs <= limitMs;
    if (continues) last.toMs = timeMs;
    if (!continues || last.cell !== cell) ranges.push({ cell, fromMs: timeMs, toMs: timeMs });
  });
  return new Map([...byTech].filter(([, ranges]) => ranges.length > 0));
}

/** The times at which a technology's serving cell became another. */
export function cellChangesMs(byTech: Map<string, CellTimeRange[]>): number[] {
  return [...byTech.values()].flatMap((ranges) =>
    ranges.filter(({ cell }, at) => at > 0 && cell !== ranges[at - 1].cell).map(({ fromMs }) => fromMs),
  );
}
