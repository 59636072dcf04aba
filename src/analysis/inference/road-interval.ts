import { chordM } from "../../geo/ellipsoid.js";
import { tQuantile, twoSidedP } from "../statistics/distributions.js";
import type { CrossingSet } from "./crossing-set.js";
import { ALPHA, type Fit, marginOf } from "./fit.js";
import { clusterPoints } from "./stretches.js";

/** Placebos on fewer separate pieces of road, each half a stretch long, give no interval. */
const MIN_PIECES = 4;
/** Road within this many stretch lengths of a crossing is nearby. */
const NEARBY_LENGTHS = 4;
/** Neighbouring stretches may share their reference, which is half of each contrast. */
const NEIGHBOUR_CORRELATION = 0.5;
/** Most metrics are logged in whole units, so a road that never changes by one shows no finer scatter than this. */
const MIN_SCATTER = 0.5;
/**
 * Beyond the interval, chance along a road thins out about as slowly as Student's t with this many degrees of freedom.
 */
const TAIL_DEGREES = 4;

/** The road on which placebos were laid, and how much more an interval needs. */
export interface RoadUsed {
  usedM: number;
  missingM: number;
}

/**
 * Gives a mean over too few stretches its error, from the placebos along the road. Each placebo is first divided by
 * its scatter under the working model, which makes up for what a copy lacks of the real geometry.
 */
export function fitFromRoad(
  fit: Fit,
  real: CrossingSet,
  realValues: Float64Array,
  placebos: CrossingSet,
  placeboValues: Float64Array,
): { fit: Fit; road: RoadUsed } {
  const isKnown = (row: number): boolean => !Number.isNaN(placeboValues[row]);
  const pieceM = real.stretchM / 2;
  const centres = placebos.xyz.filter((_, at) => isKnown(Math.floor(at / 3)));
  const pieces = clusterPoints(centres, pieceM).count;
  // The first placebo needs a whole stretch of road, for its zone and its references.
  const missingM = Math.max(0, MIN_PIECES - pieces) * pieceM + (pieces === 0 ? real.stretchM : 0);
  const road = { usedM: pieces * pieceM, missingM };
  if (missingM > 0) return { fit, road };

  const rows = [...placeboValues.keys()].filter(isKnown);
  const sizeOf = (row: number): number => Math.abs(placeboValues[row]) * Math.sqrt(placebos.precisions[row]);
  const sizes = Float64Array.from(rows, sizeOf).sort();
  // Where chance comes in rare leaps, the interval must still hold 95 % of the placebos themselves.
  const fromQuantile = sizes[Math.ceil((1 - ALPHA) * sizes.length) - 1] / tQuantile(1 - ALPHA / 2, pieces);
  // A crossing in rough country must not be judged by smooth road farther away.
  const nearby = Float64Array.from(
    rows.filter((row) => isNearby(placebos.xyz, row, real)),
    sizeOf,
  );
  const typical = Math.max(rootMeanSquare(sizes), rootMeanSquare(nearby), fromQuantile);
  const scatter = typical * workingError(real, realValues);
  const standardError = Math.max(scatter, MIN_SCATTER / Math.sqrt(fit.stretches));
  return { fit: { ...fit, standardError, degreesOfFreedom: pieces }, road };
}

function isNearby(xyz: Float64Array, row: number, { stretches, stretchM }: CrossingSet): boolean {
  for (let at = 0; at < stretches.centres.length; at += 3) {
    if (chordM(xyz, 3 * row, stretches.centres, at) < NEARBY_LENGTHS * stretchM) return true;
  }
  return false;
}

function rootMeanSquare(values: Float64Array): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / Math.max(1, values.length));
}

/**
 * The estimate's error under the working model, if all crossings of a stretch err alike, as passes over one road may.
 */
function workingError(set: CrossingSet, values: Float64Array): number {
  const { shares, stretchOf } = set.byCrossing(values);
  const { count, neighbours } = set.stretches;
  const errors = new Float64Array(count);
  shares.forEach((share, row) => (errors[stretchOf[row]] += share / Math.sqrt(set.precisions[row])));
  let variance = errors.reduce((sum, error) => sum + error * error, 0);
  for (let at = 0; at < neighbours.length; at += 2) {
    variance += 2 * NEIGHBOUR_CORRELATION * errors[neighbours[at]] * errors[neighbours[at + 1]];
  }
  return Math.sqrt(variance);
}

/**
 * The p-value under heavy tails that keep the same 95 % interval. Allowing for several metrics looks far into the
 * tail, where a single place, unlike a mean over many, is nothing like normal.
 */
export function heavyTailedPValue(fit: Fit): number {
  const degrees = Math.min(TAIL_DEGREES, fit.degreesOfFreedom);
  return twoSidedP((fit.mean / marginOf(fit)) * tQuantile(1 - ALPHA / 2, degrees), degrees);
}
