import type { CrossingSet } from "./crossing-set.js";
import { type LevelCurve, slopeAt } from "./level-curve.js";

/** Placebos at fewer spots than this say too little of how quality follows the level. */
const MIN_SPOTS = 5;
/** Neighbouring placebos share most of their road, so this many of their spots count as one. */
const SPOTS_PER_TRIAL = 2;
/** The bend is damped where the placebos' levels span less than about this. */
const BEND_DB = 1;
/**
 * The share by which a fade may act otherwise than the curve says, however many placebos there are. Noise in the
 * logged level flattens the curve, and a fade need not hide the interferers just as shadowing does.
 */
const CURVE_DOUBT = 0.25;

/** Makes every contrast NaN, so that the estimate is one of too little data. */
const UNKNOWN_CURVE: LevelCurve = {
  slope: NaN,
  bend: NaN,
  slopeError: NaN,
  bendError: NaN,
  centreDbm: NaN,
  lowestDbm: NaN,
  highestDbm: NaN,
};

/**
 * Regresses the placebos' contrasts in a metric on their contrasts in level. Contrasts are used, and not the values
 * themselves, so that what differs between drives, cells and districts does not enter.
 */
export function fitLevelCurve(placebos: readonly CrossingSet[], metric: number): LevelCurve {
  const response = { metric, siteSlope: 0 };
  const eachRow = (onRow: (weight: number, step: number, levelDbm: number, change: number) => void): number => {
    let spots = 0;
    for (const set of placebos) {
      const isSeen = new Uint8Array(set.spots.count);
      for (let row = 0; row < set.length; row++) {
        const change = set.contrast(row, response, 0);
        if (Number.isNaN(change + set.levelContrast(row))) continue;
        onRow(set.precisions[row], set.levelContrast(row), set.midLevel(row), change);
        spots += 1 - isSeen[set.spots.clusterOf[row]];
        isSeen[set.spots.clusterOf[row]] = 1;
      }
    }
    return spots;
  };

  const first = { squares: 0, products: 0, levels: 0, lowestDbm: Infinity, highestDbm: -Infinity };
  const spots = eachRow((weight, step, levelDbm, change) => {
    first.squares += weight * step * step;
    first.products += weight * step * change;
    first.levels += weight * step * step * levelDbm;
    first.lowestDbm = Math.min(first.lowestDbm, levelDbm);
    first.highestDbm = Math.max(first.highestDbm, levelDbm);
  });
  const { squares, lowestDbm, highestDbm } = first;
  if (spots < MIN_SPOTS || !(squares > 0)) return UNKNOWN_CURVE;
  const slope = first.products / squares;
  // About this centre the bend's term is uncorrelated with the slope's, so each is fitted alone.
  const centreDbm = first.levels / squares;

  const second = { squares: squares * BEND_DB ** 2, products: 0, residuals: 0 };
  eachRow((weight, step, levelDbm, change) => {
    const term = step * (levelDbm - centreDbm);
    second.squares += weight * term * term;
    second.products += weight * term * change;
    second.residuals += weight * (change - slope * step) ** 2;
  });
  const residualVariance = second.residuals / (spots / SPOTS_PER_TRIAL);
  return {
    slope,
    bend: second.products / second.squares,
    slopeError: Math.sqrt(residualVariance / squares),
    bendError: Math.sqrt(residualVariance / second.squares),
    centreDbm,
    lowestDbm,
    highestDbm,
  };
}

/** What the curve's own error adds to an estimate. It grows with the change in level that has to be allowed for. */
export function curveErrorOf(curve: LevelCurve, set: CrossingSet, shares: Float64Array): number {
  let step = 0;
  let bendTerm = 0;
  let allowed = 0;
  shares.forEach((share, row) => {
    if (share === 0) return;
    step += share * set.levelContrast(row);
    bendTerm += share * set.levelContrast(row) * (set.midLevel(row) - curve.centreDbm);
    allowed += share * set.levelContrast(row) * slopeAt(curve, set.midLevel(row));
  });
  return Math.hypot(curve.slopeError * step, curve.bendError * bendTerm, CURVE_DOUBT * allowed);
}
