import { linearSteps } from "../steps.js";

/** A run of frequencies over which S11 stays below a level. An edge is NaN where it lies outside the search. */
export interface MatchedBand {
  lowHz: number;
  highHz: number;
  /** Where the match is best. */
  bestHz: number;
  bestDb: number;
}

const SCAN_POINTS = 20_001;
const REFINEMENTS = 60;

/**
 * The bands between two frequencies, found on a fine scan of their own so that they do not depend on a table's steps.
 * The scan also takes in `resonancesHz`, near which a band may be narrower than its steps.
 */
export function matchedBands(
  s11Db: (hz: number) => number,
  fromHz: number,
  toHz: number,
  levelDb: number,
  resonancesHz: readonly number[],
): MatchedBand[] {
  const inside = resonancesHz.filter((one) => one > fromHz && one < toHz);
  const hz = [...new Set([...linearSteps(fromHz, toHz, SCAN_POINTS), ...inside])].sort((a, b) => a - b);
  const db = hz.map(s11Db);
  const last = hz.length - 1;

  const edge = (insideHz: number, outsideHz: number): number => {
    for (let step = 0; step < REFINEMENTS; step++) {
      const middleHz = (insideHz + outsideHz) / 2;
      if (s11Db(middleHz) < levelDb) insideHz = middleHz;
      else outsideHz = middleHz;
    }
    return insideHz;
  };
  const dip = (lowHz: number, highHz: number): number => {
    for (let step = 0; step < REFINEMENTS; step++) {
      const thirdHz = (highHz - lowHz) / 3;
      if (s11Db(lowHz + thirdHz) < s11Db(highHz - thirdHz)) highHz -= thirdHz;
      else lowHz += thirdHz;
    }
    return lowHz;
  };

  const bands: MatchedBand[] = [];
  for (let point = 0; point <= last; point++) {
    if (!(db[point] < levelDb)) continue;
    const lowHz = point === 0 ? NaN : edge(hz[point], hz[point - 1]);
    let best = point;
    while (point < last && db[point + 1] < levelDb) if (db[++point] < db[best]) best = point;
    const highHz = point === last ? NaN : edge(hz[point], hz[point + 1]);
    const bestHz = dip(hz[Math.max(best - 1, 0)], hz[Math.min(best + 1, last)]);
    bands.push({ lowHz, highHz, bestHz, bestDb: s11Db(bestHz) });
  }
  return bands;
}
