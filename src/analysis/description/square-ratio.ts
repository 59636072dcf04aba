import { chiSquareQuantile, tQuantile } from "../statistics/distributions.js";

/** Fewer squares say too little of their own scatter for an interval. */
const MIN_SQUARES = 5;
// Near 0 and 100 % the squares' scatter says little, so a route is never taken for more trials than these allow.
const MIN_TRIAL_M = 100;
const MAX_TRIALS_PER_SQUARE = 4;
const TAIL = 0.025;

export interface Interval {
  low: number;
  high: number;
}

/**
 * A ratio of two sums, whose scatter is judged between squares of ground. All that was measured in a square counts as
 * one observation, so neither neighbouring bins nor driving a road again narrows the interval.
 */
export class SquareRatio {
  squares = 0;
  part = 0;
  whole = 0;
  private partSquaredSum = 0;
  private productSum = 0;
  private wholeSquaredSum = 0;

  /** Call it once for each square. */
  add(part: number, whole: number): void {
    if (part === 0 && whole === 0) return;
    this.squares++;
    this.part += part;
    this.whole += whole;
    this.partSquaredSum += part * part;
    this.productSum += part * whole;
    this.wholeSquaredSum += whole * whole;
  }

  get value(): number {
    return this.part / this.whole;
  }

  /**
   * Gives Wilson's 95 % interval for a share of a route, at the number of independent trials that would scatter as
   * much. Each unit of the whole stands for `unitM` of road.
   */
  shareInterval(unitM: number): Interval {
    if (this.squares < MIN_SQUARES) return { low: NaN, high: NaN };
    const share = Math.min(this.value, 1);
    const spread = share * (1 - share);
    // Kish's count: as many squares of equal weight would tell as much.
    const effectiveSquares = this.whole ** 2 / this.wholeSquaredSum;
    const roadTrials = Math.max(effectiveSquares, (this.whole * unitM) / MIN_TRIAL_M);
    const maxTrials = Math.min(roadTrials, MAX_TRIALS_PER_SQUARE * effectiveSquares);
    const trials = spread < 1e-9 ? maxTrials : Math.min((spread * this.whole ** 2) / this.partVariance(), maxTrials);
    const weight = tQuantile(1 - TAIL, Math.max(1, Math.round(effectiveSquares) - 1)) ** 2 / trials;
    const centre = (share + weight / 2) / (1 + weight);
    const half = Math.sqrt(weight * spread + weight ** 2 / 4) / (1 + weight);
    return { low: Math.max(0, centre - half), high: Math.min(1, centre + half) };
  }

  /** Gives the exact Poisson 95 % interval of a rate, widened where squares scatter more than Poisson counts. */
  rateInterval(): Interval {
    const dispersion = this.squares > 1 && this.part > 0 ? Math.max(1, this.partVariance() / this.part) : 1;
    const count = this.part / dispersion;
    const scale = dispersion / (2 * this.whole);
    return {
      low: count > 0 ? scale * chiSquareQuantile(TAIL, 2 * count) : 0,
      high: scale * chiSquareQuantile(1 - TAIL, 2 * count + 2),
    };
  }

  /** Estimates the variance of `part` from how far each square departs from the overall ratio. */
  private partVariance(): number {
    const { value, squares } = this;
    const sumOfSquares = this.partSquaredSum - 2 * value * this.productSum + value ** 2 * this.wholeSquaredSum;
    return (Math.max(0, sumOfSquares) * squares) / (squares - 1);
  }
}
