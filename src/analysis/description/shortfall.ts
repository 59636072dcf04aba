import type { Metric } from "../../domain/metrics.js";
import { numbersOf } from "../../domain/table.js";
import { wayAlongM } from "../road/breaks.js";
import { binsWith, type RoadTable } from "../road/table.js";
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

/** Measures the bins of one connection against each other. The result has an entry for each of `members`. */
export function shortfallsOf(
  road: RoadTable,
  members: Int32Array,
  metrics: { level: Metric; quality: Metric },
): Shortfalls {
  const [level, quality] = [metrics.level, metrics.quality].map(({ name }) => numbersOf(road, name));
  const [overall, local] = [0, 1].map(() => new Float32Array(members.length).fill(NaN));
  const drive = binsWith(binsWith(members, level), quality);
  if (drive.length < MIN_BINS) return { overall, local };

  // Noise in the zone must not be its own yardstick, unless the drive hardly left the zone.
  const curve = new QualityCurve(metrics.level, metrics.quality);
  const learn = (inZone: 0 | 1): void => {
    for (let at = 0; at < drive.length; at++) {
      if (road.inZone[drive[at]] === inZone) curve.add(level[drive[at]], quality[drive[at]]);
    }
  };
  learn(0);
  if (curve.count < MIN_BINS) learn(1);
  const gaps = gapsOf(curve, drive, level, quality);
  writeInMargins(gaps, curve.marginOf(curve.deviation()), drive, members, overall);
  if (metrics.quality.quality!.dips) {
    const wayM = wayAlongM(road.numbers.lon!, road.numbers.lat!, drive);
    const { dips, deviation } = dipsOf(gaps, wayM, (at) => road.inZone[drive[at]] === 0);
    writeInMargins(dips, curve.marginOf(deviation), drive, members, local);
  }
  return { overall, local };
}

function gapsOf(curve: QualityCurve, drive: Int32Array, level: Float64Array, quality: Float64Array): Float64Array {
  const gaps = new Float64Array(drive.length);
  for (let at = 0; at < drive.length; at++) gaps[at] = curve.gap(level[drive[at]], quality[drive[at]]);
  return gaps;
}

/** `values` has an entry for each bin of `drive`, and `out` for each of `members`, among which those are. */
function writeInMargins(
  values: Float64Array,
  margin: number,
  drive: Int32Array,
  members: Int32Array,
  out: Float32Array,
): void {
  for (let at = 0, member = 0; at < drive.length; member++) {
    if (members[member] === drive[at]) out[member] = values[at++] / margin;
  }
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
