import type { Fixes } from "../domain/log.js";
import { distanceM, wrapDegrees } from "./ellipsoid.js";

/** This accuracy is assumed for a fix whose receiver states none. */
export const DEFAULT_ACCURACY_M = 5;
/** A car leaves the straight line between two fixes at about this rate, in ordinary braking or cornering. */
const ACCELERATION_M_PER_S2 = 1.5;
/** This speed is assumed near a lone fix that states none. */
const DEFAULT_SPEED_KMH = 50;
const KMH_PER_M_PER_MS = 3600;

export interface GapLimits {
  /** Fixes farther apart than this are not interpolated between. */
  max_gap_s: number;
  /** Where interpolation is not possible, a fix this near in time gives the position. */
  nearest_fix_s: number;
}

/** Gives one vehicle's position at any time. When `find` returns true, the answer is in the public fields. */
export class Track {
  lon = NaN;
  lat = NaN;
  speedKmh = NaN;
  errorM = NaN;

  private readonly fixes: Fixes;
  /** Each fix's accuracy, plus the distance driven since the logger began to repeat that position. */
  private readonly fixErrorM: Float64Array;
  private readonly maxGapMs: number;
  private readonly nearestMs: number;
  private cursor = -1;

  constructor(fixes: Fixes, limits: GapLimits) {
    this.fixes = inTimeOrder(fixes);
    this.maxGapMs = 1000 * limits.max_gap_s;
    this.nearestMs = 1000 * limits.nearest_fix_s;
    this.fixErrorM = this.estimateErrors();
  }

  find(timeMs: number): boolean {
    const times = this.fixes.timeMs;
    const before = this.lastAtOrBefore(timeMs);
    const sinceMs = before >= 0 ? timeMs - times[before] : Infinity;
    const untilMs = before + 1 < times.length ? times[before + 1] - timeMs : Infinity;
    if (sinceMs + untilMs <= this.maxGapMs) this.interpolate(before, sinceMs, untilMs);
    else if (Math.min(sinceMs, untilMs) > this.nearestMs) return false;
    else if (sinceMs <= untilMs) this.takeFix(before, sinceMs);
    else this.takeFix(before + 1, untilMs);
    return true;
  }

  /** The error of a position that a sample logged itself; NaN where it is none of this track's fixes. */
  errorOfLoggedM(timeMs: number, lon: number, lat: number): number {
    const { fixes } = this;
    const last = this.lastAtOrBefore(timeMs);
    // Rows that share a second may differ in position. A logger with no clock gives thousands, so look at a few.
    for (let fix = last; fix >= 0 && fix > last - 16 && fixes.timeMs[fix] === timeMs; fix--) {
      if (fixes.lon[fix] === lon && fixes.lat[fix] === lat) return this.fixErrorM[fix];
    }
    return NaN;
  }

  private interpolate(fix: number, sinceMs: number, untilMs: number): void {
    const { lon, lat, speedKmh } = this.fixes;
    const share = sinceMs / (sinceMs + untilMs);
    this.lon = wrapDegrees(lon[fix] + share * wrapDegrees(lon[fix + 1] - lon[fix]));
    this.lat = lat[fix] + share * (lat[fix + 1] - lat[fix]);
    this.speedKmh = speedKmh[fix] + share * (speedKmh[fix + 1] - speedKmh[fix]);
    if (Number.isNaN(this.speedKmh)) this.speedKmh = (KMH_PER_M_PER_MS * this.stepM(fix)) / (sinceMs + untilMs);
    const fixErrorM = this.fixErrorM[fix] + share * (this.fixErrorM[fix + 1] - this.fixErrorM[fix]);
    this.errorM = fixErrorM + (ACCELERATION_M_PER_S2 * sinceMs * untilMs) / 2e6;
  }

  private takeFix(fix: number, apartMs: number): void {
    this.lon = this.fixes.lon[fix];
    this.lat = this.fixes.lat[fix];
    this.speedKmh = this.fixes.speedKmh[fix];
    const speedKmh = Number.isNaN(this.speedKmh) ? DEFAULT_SPEED_KMH : this.speedKmh;
    this.errorM = this.fixErrorM[fix] + (speedKmh * apartMs) / KMH_PER_M_PER_MS;
  }

  private stepM(fix: number): number {
    const { lon, lat } = this.fixes;
    return distanceM(lon[fix], lat[fix], lon[fix + 1], lat[fix + 1]);
  }

  /**
   * Estimates each fix's error. While a logger repeats a position, the car is taken to move steadily towards the next.
   */
  private estimateErrors(): Float64Array {
    const { timeMs, lon, lat, accuracyM } = this.fixes;
    const errorsM = new Float64Array(timeMs.length);
    for (let first = 0, next = 1; first < timeMs.length; first = next++) {
      while (next < timeMs.length && lon[next] === lon[first] && lat[next] === lat[first]) next++;
      const jumps = next > first + 1 && next < timeMs.length && timeMs[next] - timeMs[next - 1] <= this.maxGapMs;
      const driftMPerMs = jumps ? this.stepM(next - 1) / Math.max(1, timeMs[next] - timeMs[first]) : 0;
      for (let fix = first; fix < next; fix++) {
        const statedM = accuracyM[fix] >= 0 ? accuracyM[fix] : DEFAULT_ACCURACY_M;
        errorsM[fix] = statedM + driftMPerMs * (timeMs[fix] - timeMs[first]);
      }
    }
    return errorsM;
  }

  /** Samples mostly come in order, so the last answer or its neighbour is tried before a search. */
  private lastAtOrBefore(timeMs: number): number {
    const times = this.fixes.timeMs;
    for (let fix = Math.max(this.cursor, 0); fix <= this.cursor + 1 && fix + 1 < times.length; fix++) {
      if (times[fix] <= timeMs && timeMs < times[fix + 1]) return (this.cursor = fix);
    }
    let low = -1;
    for (let high = times.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (times[middle] <= timeMs) low = middle;
      else high = middle;
    }
    return (this.cursor = low);
  }
}

function inTimeOrder(fixes: Fixes): Fixes {
  const { timeMs } = fixes;
  let sorted = true;
  for (let fix = 1; fix < timeMs.length && sorted; fix++) sorted = timeMs[fix - 1] <= timeMs[fix];
  if (sorted) return fixes;
  const order = Array.from(timeMs.keys()).sort((a, b) => timeMs[a] - timeMs[b]);
  const result = { ...fixes };
  for (const field of Object.keys(fixes) as (keyof Fixes)[])
    result[field] = Float64Array.from(order, (fix) => fixes[field][fix]);
  return result;
}
