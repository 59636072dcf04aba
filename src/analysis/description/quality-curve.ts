import type { Metric, Quality } from "../../domain/metrics.js";

/** What is usual at a level rests on the bins within this many dB of it, or on as many more as make up `MIN_BINS`. */
const NEAR_DB = 2;
export const MIN_BINS = 30;
/** A shortfall counts from this many standard deviations of the quality at one level. */
const MARGIN_DEVIATIONS = 2;

/** The quality that each received level usually gives, learnt from some bins of one drive. */
export class QualityCurve {
  count = 0;
  /** These three have an entry for each whole dB of level. Quality is signed so that more is better. */
  private readonly counts: Float64Array;
  private readonly sums: Float64Array;
  private readonly usual: Float64Array;
  private squares = 0;
  private readonly lowestDbm: number;
  private readonly sign: number;
  private readonly limits: Quality;

  constructor(level: Metric, quality: Metric) {
    this.lowestDbm = level.range[0];
    const steps = level.range[1] - this.lowestDbm + 1;
    this.counts = new Float64Array(steps);
    this.sums = new Float64Array(steps);
    this.usual = new Float64Array(steps).fill(NaN);
    this.sign = quality.better === "higher" ? 1 : -1;
    this.limits = quality.quality!;
  }

  /** Add every bin before the first call of `gap`. */
  add(levelDbm: number, quality: number): void {
    const step = this.stepOf(levelDbm);
    this.count++;
    this.counts[step]++;
    this.sums[step] += this.sign * quality;
    this.squares += quality * quality;
  }

  /** How much worse a quality is than usual at its level. At least `MIN_BINS` bins must have been added. */
  gap(levelDbm: number, quality: number): number {
    const step = this.stepOf(levelDbm);
    if (Number.isNaN(this.usual[step])) this.usual[step] = this.usualAt(step);
    return this.usual[step] - this.sign * quality;
  }

  /** The standard deviation of the quality at one level. */
  deviation(): number {
    let [squares, freedom] = [this.squares, this.count];
    this.counts.forEach((count, step) => {
      if (count === 0) return;
      squares -= this.sums[step] ** 2 / count;
      freedom--;
    });
    return Math.sqrt(Math.max(0, squares) / Math.max(1, freedom));
  }

  /** The least gap that counts, where gaps have this standard deviation. */
  marginOf(deviation: number): number {
    return Math.max(this.limits.minMargin, MARGIN_DEVIATIONS * deviation);
  }

  private stepOf(levelDbm: number): number {
    return Math.min(Math.max(Math.round(levelDbm - this.lowestDbm), 0), this.counts.length - 1);
  }

  /**
   * Gives the usual quality at a level. Where the nearest bins are stronger, it is lowered by the most that the weaker
   * level could cost, so that a weak signal is not taken for noise.
   */
  private usualAt(step: number): number {
    let [count, sum, stepsAbove] = [this.counts[step], this.sums[step], 0];
    for (let apart = 1; apart <= NEAR_DB || count < MIN_BINS; apart++) {
      for (const other of [step - apart, step + apart]) {
        if (other < 0 || other >= this.counts.length) continue;
        count += this.counts[other];
        sum += this.sums[other];
        stepsAbove += this.counts[other] * (other - step);
      }
    }
    return (sum - Math.max(0, stepsAbove) * this.limits.lossPerDb) / count;
  }
}
