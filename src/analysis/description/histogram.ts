import type { Metric, MetricClasses } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import { figure, percent } from "./figure.js";
import type { Cdf, Distribution } from "./result.js";

/** Slots are finer than any logger's values, so percentiles of raw samples are exact. */
const SLOTS_PER_UNIT = 100;
const DECIMALS = 3;

/** A histogram as plain data: only the slots in use, rising. */
export interface HistogramData {
  slots: Uint16Array;
  counts: Uint32Array;
  sum: number;
  classCounts: number[];
}

/** The values of one metric. They must lie in its range, as those of every reader do. */
export class Histogram {
  private readonly counts: Uint32Array;
  /** The slots that hold a value, which are few, so that nothing has to search for them. */
  private readonly used: number[] = [];
  private readonly classCounts: Uint32Array;
  private readonly edges: Float64Array;
  private readonly lowest: number;
  private sum = 0;

  constructor(
    private readonly metric: Metric,
    private readonly classes: MetricClasses,
  ) {
    this.lowest = metric.range[0];
    this.counts = new Uint32Array((metric.range[1] - this.lowest) * SLOTS_PER_UNIT + 1);
    this.classCounts = new Uint32Array(classes.names.length);
    this.edges = Float64Array.from(classes.edges);
  }

  /** Adds the values from `start` up to `end`, skipping NaN. */
  add(values: Float64Array, start: number, end: number): void {
    const { counts, used, classCounts, edges, lowest } = this;
    let sum = 0;
    for (let index = start; index < end; index++) {
      const value = values[index];
      if (Number.isNaN(value)) continue;
      sum += value;
      const slot = ((value - lowest) * SLOTS_PER_UNIT + 0.5) | 0;
      if (counts[slot]++ === 0) used.push(slot);
      // Counting the edges passed needs no branch, which `intervalOf` would mispredict on noisy values.
      let passed = 0;
      for (let edge = 0; edge < edges.length; edge++) passed += +(value >= edges[edge]);
      classCounts[passed]++;
    }
    this.sum += sum;
  }

  merge({ slots, counts, sum, classCounts }: HistogramData): void {
    for (let index = 0; index < slots.length; index++) {
      if (this.counts[slots[index]] === 0) this.used.push(slots[index]);
      this.counts[slots[index]] += counts[index];
    }
    for (let index = 0; index < classCounts.length; index++) this.classCounts[index] += classCounts[index];
    this.sum += sum;
  }

  toData(): HistogramData {
    const slots = new Uint16Array(this.used).sort();
    const counts = new Uint32Array(slots.length);
    for (let index = 0; index < slots.length; index++) counts[index] = this.counts[slots[index]];
    return { slots, counts, sum: this.sum, classCounts: [...this.classCounts] };
  }

  get count(): number {
    return this.classCounts.reduce((total, count) => total + count, 0);
  }

  distribution(): Distribution {
    const { count, classes } = this;
    const data = this.toData();
    return {
      count,
      mean: figure(this.sum / count, DECIMALS),
      power_mean: this.metric.kind === "level" ? figure(this.powerMean(data), DECIMALS) : null,
      p05: figure(this.percentile(data, 0.05), DECIMALS),
      median: figure(this.percentile(data, 0.5), DECIMALS),
      p95: figure(this.percentile(data, 0.95), DECIMALS),
      classes: classes.names.map((name, index) => ({
        name,
        from: classes.edges[index - 1] ?? null,
        to: classes.edges[index] ?? null,
        count: this.classCounts[index],
        share_pct: percent(this.classCounts[index] / count),
      })),
    };
  }

  /** Gives the CDF at the lowest value, and at each value where the cumulative share reaches another whole per cent. */
  cumulative(): Pick<Cdf, "values" | "at_or_below_pct"> {
    const { count } = this;
    const { slots, counts } = this.toData();
    const curve = { values: [] as number[], at_or_below_pct: [] as number[] };
    let seen = 0;
    let shownPct = -1;
    for (let index = 0; index < slots.length; index++) {
      seen += counts[index];
      const wholePct = Math.floor((100 * seen) / count);
      if (wholePct === shownPct) continue;
      shownPct = wholePct;
      curve.values.push(round(this.valueAt(slots[index]), 2));
      curve.at_or_below_pct.push(round((100 * seen) / count, 2));
    }
    return curve;
  }

  private valueAt(slot: number): number {
    return this.lowest + slot / SLOTS_PER_UNIT;
  }

  private powerMean({ slots, counts }: HistogramData): number {
    let milliwatts = 0;
    for (let index = 0; index < slots.length; index++) {
      milliwatts += counts[index] * 10 ** (this.valueAt(slots[index]) / 10);
    }
    return 10 * Math.log10(milliwatts / this.count);
  }

  /** Interpolates between the two values around the rank `share × (count − 1)`, counted from 0. */
  private percentile({ slots, counts }: HistogramData, share: number): number {
    if (slots.length === 0) return NaN;
    const rank = share * (this.count - 1);
    const lower = Math.floor(rank);
    let index = 0;
    let seen = counts[0];
    while (seen <= lower) seen += counts[++index];
    const next = seen > lower + 1 || rank === lower ? index : index + 1;
    return this.valueAt(slots[index] + (rank - lower) * (slots[next] - slots[index]));
  }
}
