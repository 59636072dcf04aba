import type { Metric } from "../../domain/metrics.js";
import { numbersOf } from "../../domain/table.js";
import { metresPerDegree, wrapDegrees } from "../../geo/ellipsoid.js";
import type { Bins } from "../bins.js";
import { MIN_BINS, QualityCurve } from "./quality-curve.js";

/** A dip is the mean within this many metres of a bin, held against the road between these distances on either side. */
const DIP_M = 20;
const [SIDE_FROM_M, SIDE_TO_M] = [80, 240];

/**
 * How much worse each bin's quality is than usual at its level, or NaN where unknown. The unit is the margin, which is
 * the least shortfall that counts.
 */
export interface Shortfalls {
  /** The shortfall against the whole drive. */
  overall: Float32Array;
  /**
   * The shortfall against the road just before and after, since load and cell edges vary more slowly than noise from
   * one tower.
   */
  local: Float32Array;
}

/** Measures the bins in `members`, which are of one technology, each against its own handset and operator. */
export function shortfallsOf(
  bins: Bins,
  members: Int32Array,
  metrics: { level: Metric; quality: Metric },
  zoneM: number,
): Shortfalls {
  const [level, quality] = [metrics.level, metrics.quality].map(({ name }) => numbersOf(bins, name));
  const distanceM = numbersOf(bins, "distance_m");
  const [overall, local] = [0, 1].map(() => new Float32Array(bins.length).fill(NaN));
  for (const drive of splitByHandset(bins, members, level, quality)) {
    if (drive.length < MIN_BINS) continue;
    // Noise in the zone must not be its own yardstick, unless the drive hardly left the zone.
    const curve = new QualityCurve(metrics.level, metrics.quality);
    const learn = (inZone: boolean): void => {
      for (let at = 0; at < drive.length; at++) {
        if (distanceM[drive[at]] < zoneM === inZone) curve.add(level[drive[at]], quality[drive[at]]);
      }
    };
    learn(false);
    if (curve.count < MIN_BINS) learn(true);
    const gaps = gapsOf(curve, drive, level, quality);
    writeInMargins(gaps, curve.marginOf(curve.deviation()), drive, overall);
    if (metrics.quality.kind !== "ratio") continue;
    const { dips, deviation } = dipsOf(gaps, roadAlong(bins, drive), (at) => !(distanceM[drive[at]] < zoneM));
    writeInMargins(dips, curve.marginOf(deviation), drive, local);
  }
  return { overall, local };
}

function gapsOf(curve: QualityCurve, drive: Int32Array, level: Float64Array, quality: Float64Array): Float64Array {
  const gaps = new Float64Array(drive.length);
  for (let at = 0; at < drive.length; at++) gaps[at] = curve.gap(level[drive[at]], quality[drive[at]]);
  return gaps;
}

function writeInMargins(values: Float64Array, margin: number, drive: Int32Array, byBin: Float32Array): void {
  for (let at = 0; at < drive.length; at++) byBin[drive[at]] = values[at] / margin;
}

/** Groups the bins that have both a level and a quality by handset and operator. */
function splitByHandset(
  { texts }: Bins,
  members: Int32Array,
  level: Float64Array,
  quality: Float64Array,
): Int32Array[] {
  let drives = [measuredOf(members, level, quality)];
  for (const vector of [texts.device, texts.operator]) {
    if (!vector) continue;
    const { codes } = vector;
    drives = drives.flatMap((drive) => {
      const present = new Set<number>();
      for (let at = 0; at < drive.length; at++)
        if (at === 0 || codes[drive[at]] !== codes[drive[at - 1]]) present.add(codes[drive[at]]);
      return present.size < 2 ? [drive] : [...present].map((code) => drive.filter((bin) => codes[bin] === code));
    });
  }
  return drives;
}

function measuredOf(members: Int32Array, level: Float64Array, quality: Float64Array): Int32Array {
  const measured = new Int32Array(members.length);
  let count = 0;
  for (let at = 0; at < members.length; at++) {
    if (!Number.isNaN(level[members[at]] + quality[members[at]])) measured[count++] = members[at];
  }
  return measured.subarray(0, count);
}

/** The distance from the first of some bins to each. Unlike their lengths, it counts the way across a silence. */
function roadAlong({ numbers }: Bins, drive: Int32Array): Float64Array {
  const [lon, lat] = [numbers.lon!, numbers.lat!];
  const { east, north } = metresPerDegree(lat[drive[0]]);
  const roadM = new Float64Array(drive.length);
  for (let at = 1; at < drive.length; at++) {
    const eastM = wrapDegrees(lon[drive[at]] - lon[drive[at - 1]]) * east;
    const northM = (lat[drive[at]] - lat[drive[at - 1]]) * north;
    roadM[at] = roadM[at - 1] + Math.sqrt(eastM * eastM + northM * northM);
  }
  return roadM;
}

/**
 * How far each gap exceeds those on the worse of its two sides, so that a mere step is no dip. `deviation` is the usual
 * difference from the mean of the two sides, over the entries that `isUsual` picks.
 */
function dipsOf(
  gaps: Float64Array,
  roadM: Float64Array,
  isUsual: (at: number) => boolean,
): { dips: Float64Array; deviation: number } {
  const before = windowMeans(gaps, roadM, -SIDE_TO_M, -SIDE_FROM_M);
  const after = windowMeans(gaps, roadM, SIDE_FROM_M, SIDE_TO_M);
  const dips = windowMeans(gaps, roadM, -DIP_M, DIP_M);
  let [squares, count] = [0, 0];
  for (let at = 0; at < dips.length; at++) {
    const difference = dips[at] - (before[at] + after[at]) / 2;
    dips[at] -= Math.max(before[at], after[at]);
    if (Number.isNaN(difference) || !isUsual(at)) continue;
    squares += difference * difference;
    count++;
  }
  return { dips, deviation: Math.sqrt(squares / count) };
}

/**
 * Gives each entry the mean of the values from `fromM` to `toM` farther along the road, or NaN where there are none.
 */
function windowMeans(values: Float64Array, roadM: Float64Array, fromM: number, toM: number): Float64Array {
  const means = new Float64Array(values.length);
  let [first, end, sum] = [0, 0, 0];
  for (let at = 0; at < values.length; at++) {
    while (end < values.length && roadM[end] <= roadM[at] + toM) sum += values[end++];
    while (first < end && roadM[first] < roadM[at] + fromM) sum -= values[first++];
    means[at] = first < end ? sum / (end - first) : NaN;
  }
  return means;
}
