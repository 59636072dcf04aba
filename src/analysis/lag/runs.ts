import { levelMetricOf, type Tech, TECHS } from "../../domain/metrics.js";
import { textAt } from "../../domain/table.js";
import { metresPerDegree, wrapDegrees } from "../../geo/ellipsoid.js";
import type { Bins } from "../bins.js";
import { squareCentre } from "../description/grid.js";

/** Levels are laid on a clock with this tick, and lags are tried in steps of it. */
export const TICK_MS = 500;
/** Lags are looked for up to 15 s either way. */
export const MAX_LAG_TICKS = 30;
/** A change of level is the mean over this many ticks after a moment, less that over as many before it. */
const CHANGE_TICKS = 7;
/** Changes are kept in steps of 0.02 dB up to about 2.5 dB, so that a handover or a deep fade outweighs no other. */
const STEPS_PER_DB = 50;
const MAX_STEPS = 127;
const MARGIN_TICKS = MAX_LAG_TICKS + CHANGE_TICKS;
/** Levels are not interpolated across a longer gap. */
const MAX_GAP_MS = 10_000;
/** A run ends where the log falls silent or the car waits for longer than this, and after ten minutes in any case. */
const MAX_PAUSE_MS = 60_000;
const MAX_RUN_MS = 600_000;
const PATH_STEP_M = 25;
const MIN_PATH_POINTS = 4;

/** One handset's way through one square of the coverage grid, and how its level changed meanwhile. */
export interface Run {
  square: number;
  /** The technology and operator. Only runs that share both can be compared. */
  radioNetwork: string;
  startMs: number;
  /** Each point takes three numbers: its logged metres east and north of the square's centre, and its tick. */
  path: Int16Array;
  /** The change of level at each tick, from well before the path to well after it, or 0 where unknown. */
  changes: Int8Array;
}

/** Cuts a batch into runs through the squares that `isWanted` picks. Bin i lies in square `squares[i]`. */
export function cutRuns(bins: Bins, squares: Int32Array, isWanted: (square: number) => boolean): Run[] {
  const runs: Run[] = [];
  for (const series of seriesOf(bins)) {
    const { members, timeMs } = series;
    for (let first = 0, end = 1; first < members.length; first = end++) {
      const square = squares[members[first]];
      for (; end < members.length && squares[members[end]] === square; end++) {
        const stepMs = timeMs[members[end]] - timeMs[members[end - 1]];
        if (stepMs < 0 || stepMs > MAX_PAUSE_MS || timeMs[members[end]] - timeMs[members[first]] > MAX_RUN_MS) break;
      }
      if (!isWanted(square)) continue;
      const startMs = timeMs[members[first]] - MARGIN_TICKS * TICK_MS;
      const path = pathOf(bins, members.slice(first, end), square, startMs);
      if (path.length < 3 * MIN_PATH_POINTS) continue;
      const changes = changesOf(series, first, startMs, path[path.length - 1] + MARGIN_TICKS + 1);
      runs.push({ square, radioNetwork: series.radioNetwork, startMs, path, changes });
    }
  }
  return runs;
}

/** The bins of one handset, technology and operator that have a level. The arrays are those of the whole batch. */
interface Series {
  radioNetwork: string;
  members: number[];
  timeMs: Float64Array;
  levelDbm: Float64Array;
  samples: Int32Array;
}

function seriesOf({ length, numbers, texts, samples }: Bins): Series[] {
  const { tech, device, operator } = texts;
  if (!tech || !numbers.time) return [];
  const levels = tech.values.map((name) =>
    TECHS.includes(name as Tech) ? numbers[levelMetricOf(name as Tech).name] : undefined,
  );
  const operators = 1 + (operator?.values.length ?? 0);
  const all = new Map<number, Series>();
  let lastKey = NaN;
  let series: Series | undefined;
  for (let bin = 0; bin < length; bin++) {
    const levelDbm = tech.codes[bin] < 0 ? undefined : levels[tech.codes[bin]];
    if (!levelDbm || Number.isNaN(levelDbm[bin])) continue;
    const key = ((device?.codes[bin] ?? 0) * operators + (operator?.codes[bin] ?? 0)) * levels.length + tech.codes[bin];
    if (key !== lastKey) series = all.get((lastKey = key));
    if (!series) {
      const radioNetwork = `${textAt(tech, bin)} ${textAt(operator, bin) ?? ""}`;
      all.set(key, (series = { radioNetwork, members: [], timeMs: numbers.time, levelDbm, samples }));
    }
    series.members.push(bin);
  }
  return [...all.values()];
}

function pathOf({ numbers }: Bins, members: number[], square: number, startMs: number): Int16Array {
  const centre = squareCentre(square);
  const { east, north } = metresPerDegree(centre.lat);
  const path: number[] = [];
  let [lastEastM, lastNorthM] = [Infinity, Infinity];
  for (const bin of members) {
    const eastM = wrapDegrees(numbers.lon![bin] - centre.lon) * east;
    const northM = (numbers.lat![bin] - centre.lat) * north;
    if ((eastM - lastEastM) ** 2 + (northM - lastNorthM) ** 2 < PATH_STEP_M ** 2) continue;
    path.push(Math.round(eastM), Math.round(northM), Math.round((numbers.time![bin] - startMs) / TICK_MS));
    [lastEastM, lastNorthM] = [eastM, northM];
  }
  return new Int16Array(path);
}

/** A bin has the time of its first sample, but its level is the mean of them all, and so belongs to a later moment. */
function levelTimeMs({ members, timeMs, samples }: Series, at: number): number {
  const bin = members[at];
  const lastsMs = at + 1 < members.length ? timeMs[members[at + 1]] - timeMs[bin] : 0;
  return timeMs[bin] + (Math.min(lastsMs, MAX_GAP_MS) * (samples[bin] - 1)) / (2 * samples[bin]);
}

/** Gives the change of level at each tick from `startMs`. `near` is the index of any member close to that time. */
function changesOf(series: Series, near: number, startMs: number, ticks: number): Int8Array {
  const { members, levelDbm } = series;
  let next = near;
  while (
    next > 0 &&
    levelTimeMs(series, next) > startMs &&
    levelTimeMs(series, next - 1) <= levelTimeMs(series, next)
  ) {
    next--;
  }
  let [beforeMs, afterMs] = [-Infinity, levelTimeMs(series, next)];
  const changes = new Int8Array(ticks);
  // Running sums of the level, and how many ticks in a row have had one.
  const sums = new Float64Array(ticks + 1);
  let unbroken = 0;
  for (let tick = 0; tick < ticks; tick++) {
    const nowMs = startMs + tick * TICK_MS;
    while (afterMs <= nowMs) {
      if (++next === members.length) return changes;
      [beforeMs, afterMs] = [afterMs, levelTimeMs(series, next)];
    }
    unbroken = afterMs - beforeMs <= MAX_GAP_MS ? unbroken + 1 : 0;
    if (unbroken === 0) continue;
    const before = levelDbm[members[next - 1]];
    sums[tick + 1] =
      sums[tick] + before + ((levelDbm[members[next]] - before) * (nowMs - beforeMs)) / (afterMs - beforeMs);
    if (unbroken <= 2 * CHANGE_TICKS) continue;
    const middle = tick - CHANGE_TICKS;
    const changeDb = (sums[tick + 1] - sums[middle + 1] - (sums[middle] - sums[middle - CHANGE_TICKS])) / CHANGE_TICKS;
    changes[middle] = Math.max(-MAX_STEPS, Math.min(MAX_STEPS, Math.round(STEPS_PER_DB * changeDb)));
  }
  return changes;
}
