import { levelMetricOf, TECHS } from "../../domain/metrics.js";
import { metresPerDegree, wrapDegrees } from "../../geo/ellipsoid.js";
import { squareCentre } from "../road/grid.js";
import { binsWith, type RoadTable } from "../road/table.js";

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
  log: string;
  square: number;
  /** The technology and operator. Only runs that share both can be compared. */
  radioNetwork: string;
  startMs: number;
  /** Each point takes three numbers: its logged metres east and north of the square's centre, and its tick. */
  path: Int16Array;
  /** The change of level at each tick, from well before the path to well after it, or 0 where unknown. */
  changes: Int8Array;
}

/** Cuts a log into runs through the squares that `isWanted` picks. */
export function cutRuns(road: RoadTable, isWanted: (square: number) => boolean): Run[] {
  const { log, square: squares } = road;
  const runs: Run[] = [];
  for (const series of seriesOf(road)) {
    const { members, timeMs } = series;
    for (let first = 0, end = 1; first < members.length; first = end++) {
      const square = squares[members[first]];
      for (; end < members.length && squares[members[end]] === square; end++) {
        const stepMs = timeMs[members[end]] - timeMs[members[end - 1]];
        if (stepMs < 0 || stepMs > MAX_PAUSE_MS || timeMs[members[end]] - timeMs[members[first]] > MAX_RUN_MS) break;
      }
      if (!isWanted(square)) continue;
      const startMs = timeMs[members[first]] - MARGIN_TICKS * TICK_MS;
      const path = pathOf(road, members.subarray(first, end), square, startMs);
      if (path.length < 3 * MIN_PATH_POINTS) continue;
      const changes = changesOf(series, first, startMs, path[path.length - 1] + MARGIN_TICKS + 1);
      runs.push({ log, square, radioNetwork: series.radioNetwork, startMs, path, changes });
    }
  }
  return runs;
}

/** The bins of one connection that have a level. The arrays are those of the whole table. */
interface Series {
  radioNetwork: string;
  members: Int32Array;
  timeMs: Float64Array;
  levelDbm: Float64Array;
  /** The moment to which each member's level belongs. */
  levelTimesMs: Float64Array;
}

function seriesOf({ connections, numbers, samples }: RoadTable): Series[] {
  const all = connections.flatMap(({ tech, operator, bins }): Series[] => {
    const levelDbm = tech >= 0 && numbers[levelMetricOf(TECHS[tech]).name];
    if (!levelDbm || !numbers.time) return [];
    const members = binsWith(bins, levelDbm);
    const levelTimesMs = levelTimesOf(members, numbers.time, samples);
    return [
      { radioNetwork: `${TECHS[tech]} ${operator ?? ""}`, members, timeMs: numbers.time, levelDbm, levelTimesMs },
    ];
  });
  return all.filter(({ members }) => members.length > 0).sort((a, b) => a.members[0] - b.members[0]);
}

function pathOf({ numbers }: RoadTable, members: Int32Array, square: number, startMs: number): Int16Array {
  const { lon, lat, time } = numbers as Required<typeof numbers>;
  const centre = squareCentre(square);
  const { east, north } = metresPerDegree(centre.lat);
  const path: number[] = [];
  let lastEastM = Infinity;
  let lastNorthM = Infinity;
  for (let at = 0; at < members.length; at++) {
    const bin = members[at];
    const eastM = wrapDegrees(lon[bin] - centre.lon) * east;
    const northM = (lat[bin] - centre.lat) * north;
    if ((eastM - lastEastM) ** 2 + (northM - lastNorthM) ** 2 < PATH_STEP_M ** 2) continue;
    path.push(Math.round(eastM), Math.round(northM), Math.round((time[bin] - startMs) / TICK_MS));
    lastEastM = eastM;
    lastNorthM = northM;
  }
  return new Int16Array(path);
}

/** A bin has the time of its first sample, but its level is the mean of them all, and so belongs to a later moment. */
function levelTimesOf(members: Int32Array, timeMs: Float64Array, samples: Int32Array): Float64Array {
  const timesMs = new Float64Array(members.length);
  for (let at = 0; at < members.length; at++) {
    const bin = members[at];
    const lastsMs = at + 1 < members.length ? timeMs[members[at + 1]] - timeMs[bin] : 0;
    timesMs[at] = timeMs[bin] + (Math.min(lastsMs, MAX_GAP_MS) * (samples[bin] - 1)) / (2 * samples[bin]);
  }
  return timesMs;
}

/** Gives the change of level at each tick from `startMs`. `near` is the index of any member close to that time. */
function changesOf(series: Series, near: number, startMs: number, ticks: number): Int8Array {
  const { members, levelDbm, levelTimesMs } = series;
  let next = near;
  while (next > 0 && levelTimesMs[next] > startMs && levelTimesMs[next - 1] <= levelTimesMs[next]) {
    next--;
  }
  let beforeMs = -Infinity;
  let afterMs = levelTimesMs[next];
  const changes = new Int8Array(ticks);
  // Running sums of the level, and how many ticks in a row have had one.
  const sums = new Float64Array(ticks + 1);
  let unbroken = 0;
  for (let tick = 0; tick < ticks; tick++) {
    const nowMs = startMs + tick * TICK_MS;
    while (afterMs <= nowMs) {
      if (++next === members.length) return changes;
      beforeMs = afterMs;
      afterMs = levelTimesMs[next];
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
