import { SquareRatio, type Interval } from "../description/square-ratio.js";
import { percent } from "../description/figure.js";
import { betaQuantile } from "../statistics/distributions.js";
import type { Measured } from "./result.js";

/** Each end of a 95 % interval leaves this much out. */
export const TAIL = 0.025;

/** The exact binomial interval of Clopper and Pearson, for a share. The counts need not be whole. */
export function exactInterval(successes: number, trials: number): Interval {
  const failures = trials - successes;
  return {
    low: successes < 1e-9 ? 0 : betaQuantile(TAIL, successes, failures + 1),
    high: failures < 1e-9 ? 1 : betaQuantile(1 - TAIL, successes + 1, failures),
  };
}

/** The metres of road that met some test in one square, and the metres tested there. */
export type MetresInSquare = [passedM: number, testedM: number];

/**
 * A share of the road, with the interval that coverage has. A drive over too few squares for that gets the widest that
 * its squares could call for: each counts as a single trial, passed or failed as a whole.
 */
export function measureShare(squares: readonly MetresInSquare[]): Measured {
  const share = new SquareRatio();
  for (const [passedM, testedM] of squares) share.add(passedM, testedM);
  if (share.whole === 0) return { value: null, low: null, high: null };
  let interval = share.shareInterval(1);
  if (Number.isNaN(interval.low)) {
    const effectiveSquares = share.whole ** 2 / squares.reduce((sum, [, testedM]) => sum + testedM ** 2, 0);
    interval = exactInterval(Math.min(share.value, 1) * effectiveSquares, effectiveSquares);
  }
  return { value: percent(share.value), low: percent(interval.low), high: percent(interval.high) };
}
