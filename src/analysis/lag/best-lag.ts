import { type Agreement, LAGS_TRIED } from "./agreement.js";
import { MAX_LAG_TICKS, TICK_MS } from "./runs.js";

/** Fewer patches say too little of their own scatter. */
const MIN_PATCHES = 6;
/**
 * Levels agree if their score is this many standard errors above 0. The bar is high, since the best of many lags is
 * taken.
 */
const AGREES_ERRORS = 3.5;
/** A lag fits about as well as the best one while it falls short by fewer standard errors than this. */
const FITS_ERRORS = 2;

export interface BestLag {
  lagS: number;
  lowS: number;
  highS: number;
  /** By how many standard errors the levels agree better at this lag than at none. */
  errorsOverNone: number;
}

const secondsAt = (index: number): number => ((index - MAX_LAG_TICKS) * TICK_MS) / 1000;

/** Sums the scores of each patch. A patch weighs more for being driven often, but far less than in proportion. */
export function scoresByPatch(agreements: readonly Agreement[]): Float64Array[] {
  const patches = new Map<string, { sums: Float64Array; count: number }>();
  for (const { patch, scores } of agreements) {
    if (!patches.has(patch)) patches.set(patch, { sums: new Float64Array(LAGS_TRIED), count: 0 });
    const entry = patches.get(patch)!;
    entry.count++;
    for (let index = 0; index < LAGS_TRIED; index++) entry.sums[index] += scores[index];
  }
  return [...patches.values()].map(({ sums, count }) => sums.map((sum) => sum / Math.sqrt(count)));
}

/** The lag at which the patches agree best; undefined where they agree at none, or only at the end of those tried. */
export function bestLag(patches: readonly Float64Array[]): BestLag | undefined {
  if (patches.length < MIN_PATCHES) return undefined;
  const totals = new Float64Array(LAGS_TRIED);
  for (const scores of patches) for (let index = 0; index < LAGS_TRIED; index++) totals[index] += scores[index];
  const best = totals.indexOf(Math.max(...totals));
  if (best === 0 || best === LAGS_TRIED - 1) return undefined;
  if (!(inErrors(patches.map((scores) => scores[best])) >= AGREES_ERRORS)) return undefined;

  const lead = (index: number): number => inErrors(patches.map((scores) => scores[best] - scores[index]));
  let [low, high] = [best - 1, best + 1];
  while (low > 0 && lead(low) < FITS_ERRORS) low--;
  while (high < LAGS_TRIED - 1 && lead(high) < FITS_ERRORS) high++;
  // The top of the parabola through the best total and its two neighbours.
  const [before, top, after] = totals.subarray(best - 1, best + 2);
  const vertex = best + (after - before) / (2 * (2 * top - before - after));
  return { lagS: secondsAt(vertex), lowS: secondsAt(low), highS: secondsAt(high), errorsOverNone: lead(MAX_LAG_TICKS) };
}

/** The mean of some values in standard errors; 0 where all are 0. */
function inErrors(values: number[]): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return mean === 0 ? 0 : mean / Math.sqrt(variance / values.length);
}
