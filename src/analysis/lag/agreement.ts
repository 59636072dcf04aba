import { MAX_LAG_TICKS, type Run, TICK_MS } from "./runs.js";

/** The number of lags tried, from `-MAX_LAG_TICKS` to `MAX_LAG_TICKS`. */
export const LAGS_TRIED = 2 * MAX_LAG_TICKS + 1;
/** A patch of ground this wide counts as one observation, however often it was driven. */
export const PATCH_M = 150;
/** Two paths this close are on one road, or on the two halves of one. */
const SAME_ROAD_M = 35;
/** The cosine of the widest angle between two paths on one road. */
const MIN_COSINE = 0.8;
/** A slower car shows too little of the road in the time of a lag, and a faster one is a leap of the receiver. */
const [MIN_M_PER_S, MAX_M_PER_S] = [3, 100];
/** No more squares are taken once there are this many comparisons, which is more than an estimate needs. */
const ENOUGH_COMPARISONS = 3000;

/**
 * How well the levels of two runs agree in one patch of ground, for each lag tried. Runs in opposite directions agree
 * best at the mean of their two lags, and runs in one direction at half of the first's lag less the second's.
 */
export interface Agreement {
  logs: [string, string];
  opposite: boolean;
  patch: string;
  scores: Float64Array;
}

/** Compares the runs of each square, pair by pair. */
export function compareRuns(squares: readonly Run[][]): Agreement[] {
  const agreements: Agreement[] = [];
  for (const runs of squares) {
    if (agreements.length >= ENOUGH_COMPARISONS) break;
    runs.forEach((a, index) => {
      for (const b of runs.slice(index + 1)) if (a.radioNetwork === b.radioNetwork) agreements.push(...compare(a, b));
    });
  }
  return agreements;
}

/**
 * Scores two runs in each patch where their paths meet. The levels truly measured there lie one lag earlier in each
 * run.
 */
function compare(a: Run, b: Run): Agreement[] {
  const byPatch = new Map<number, Agreement>();
  const { path } = a;
  for (let at = 0; at + 3 < path.length; at += 3) {
    const stepEastM = path[at + 3] - path[at];
    const stepNorthM = path[at + 4] - path[at + 1];
    const stepM = Math.sqrt(stepEastM ** 2 + stepNorthM ** 2);
    if (!isDriving(stepM, path[at + 5] - path[at + 2])) continue;
    const met = meet(b.path, path[at], path[at + 1], stepEastM / stepM, stepNorthM / stepM);
    if (!met || (!met.opposite && a.log === b.log)) continue;

    const patch = 100 * Math.floor(path[at] / PATCH_M) + Math.floor(path[at + 1] / PATCH_M);
    const key = 2 * patch + Number(met.opposite);
    if (!byPatch.has(key)) {
      const scores = new Float64Array(LAGS_TRIED);
      byPatch.set(key, { logs: [a.log, b.log], opposite: met.opposite, patch: `${a.square} ${patch}`, scores });
    }
    addProducts(byPatch.get(key)!.scores, a.changes, path[at + 2], b.changes, met.tick, met.opposite);
  }
  return [...byPatch.values()].filter(({ scores }) => scores.some((score) => score !== 0));
}

function isDriving(stepM: number, ticks: number): boolean {
  const speedMPerS = (1000 * stepM) / (ticks * TICK_MS);
  return speedMPerS >= MIN_M_PER_S && speedMPerS <= MAX_M_PER_S;
}

/** Finds when `path` passes a point of another path, whose direction there is the unit vector `east`, `north`. */
function meet(
  path: Int16Array,
  eastM: number,
  northM: number,
  east: number,
  north: number,
): { tick: number; opposite: boolean } | undefined {
  for (let at = 0; at + 3 < path.length; at += 3) {
    const fromM = (path[at] - eastM) * east + (path[at + 1] - northM) * north;
    const toM = (path[at + 3] - eastM) * east + (path[at + 4] - northM) * north;
    if (fromM < 0 === toM < 0) continue;
    const share = fromM / (fromM - toM);
    const stepEastM = path[at + 3] - path[at];
    const stepNorthM = path[at + 4] - path[at + 1];
    const asideM = (path[at] + share * stepEastM - eastM) * north - (path[at + 1] + share * stepNorthM - northM) * east;
    const stepM = Math.sqrt(stepEastM ** 2 + stepNorthM ** 2);
    const ticks = path[at + 5] - path[at + 2];
    if (Math.abs(asideM) > SAME_ROAD_M || Math.abs(toM - fromM) < MIN_COSINE * stepM) continue;
    if (isDriving(stepM, ticks)) return { tick: Math.round(path[at + 2] + share * ticks), opposite: toM < fromM };
  }
  return undefined;
}

/** A level that rises for one car falls for a car that goes the other way. */
function addProducts(
  scores: Float64Array,
  a: Int8Array,
  tickA: number,
  b: Int8Array,
  tickB: number,
  opposite: boolean,
): void {
  const sign = opposite ? -1 : 1;
  for (let lag = -MAX_LAG_TICKS; lag <= MAX_LAG_TICKS; lag++) {
    scores[lag + MAX_LAG_TICKS] += sign * a[tickA - lag] * b[tickB + sign * lag];
  }
}
