import type { Metric, MetricClasses } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import { codesAt } from "../../domain/table.js";
import { type Accumulator, narrowedCodes, type Numbers } from "../sums/accumulator.js";
import { figure, percent } from "./figure.js";
import type { Cdf, Distribution } from "./result.js";

const DECIMALS = 3;

/** Only the slots in use, rising. */
interface SavedHistogram {
  slots: Numbers;
  counts: Numbers;
  sum: number;
  classCounts: number[];
}

/** The values of one metric. They must lie in its range, as those of every reader do. */
export class Histogram implements Accumulator<SavedHistogram> {
  private readonly counts: Int32Array;
  /** The slots that hold a value, which are few, so that nothing has to search for them. */
  private readonly used: number[] = [];
  private readonly classCounts: Uint32Array;
  private readonly edges: Float64Array;
  private readonly lowest: number;
  private readonly slotsPerUnit: number;
  private sum = 0;

  constructor(
    private readonly metric: Metric,
    private readonly classes: MetricClasses,
  ) {
    this.lowest = metric.range[0];
    this.slotsPerUnit = 10 ** metric.percentileDecimals;
    this.counts = new Int32Array(Math.ceil((metric.range[1] - this.lowest) * this.slotsPerUnit) + 1);
    this.classCounts = new Uint32Array(classes.names.length);
    this.edges = Float64Array.from(classes.edges);
  }

  /** Adds the values in some ranges of rows, [start, end, start, end, …], skipping NaN. */
  add(values: Float64Array, ranges: readonly number[]): void {
    for (let at = 0; at < ranges.length; at += 2) this.addRange(values, ranges[at], ranges[at + 1]);
  }

  private addRange(values: Float64Array, start: number, end: number): void {
    const { counts, used, classCounts, edges, lowest, slotsPerUnit } = this;
    let sum = 0;
    for (let index = start; index < end; index++) {
      const value = values[index];
      if (Number.isNaN(value)) continue;
      sum += value;
      const slot = ((value - lowest) * slotsPerUnit + 0.5) | 0;
      if (counts[slot]++ === 0) used.push(slot);
      // Counting the edges passed needs no branch, which `intervalOf` would mispredict on noisy values.
      let passed = 0;
      for (let edge = 0; edge < edges.length; edge++) passed += +(value >= edges[edge]);
      classCounts[passed]++;
    }
    this.sum += sum;
  }

  save(): SavedHistogram {
    const slots = new Int32Array(this.used).sort();
    const counts = narrowedCodes(codesAt(this.counts, slots));
    return { slots: narrowedCodes(slots), counts, sum: this.sum, classCounts: [...this.classCounts] };
  }

  merge(saved: SavedHistogram): void {
    const [slots, counts] = [new Int32Array(saved.slots), new Int32Array(saved.counts)];
    for (let index = 0; index < slots.length; index++) {
      if (this.counts[slots[index]] === 0) this.used.push(slots[index]);
      this.counts[slots[index]] += counts[index];
    }
    saved.classCounts.forEach((count, index) => (this.classCounts[index] += count));
    this.sum += saved.sum;
  }

  get count(): number {
    return this.classCounts.reduce((total, count) => total + count, 0);
  }

  distribution(): Distribution {
    const { count, classes } = this;
    const data = this.save();
    return {
      count,
      mean: figure(this.sum / count, DECIMALS),
      power_mean: this.metric.powerMean ? figure(this.powerMean(data), DECIMALS) : null,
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
    const { slots, counts } = this.save();
    const curve = { values: [] as number[], at_or_below_pct: [] as number[] };
    let seen = 0;
    let shownPct = -1;
    for (let index = 0; index < slots.length; index++) {
      seen += counts[index];
      const wholePct = Math.floor((100 * seen) / count);
      if (wholePct === shownPct) continue;
      shownPct = wholePct;
      curve.values.push(round(this.valueAt(slots[index]), this.metric.percentileDecimals));
      curve.at_or_below_pct.push(round((100 * seen) / count, 2));
    }
    return curve;
  }

  private valueAt(slot: number): number {
    return this.lowest + slot / this.slotsPerUnit;
  }

  private powerMean({ slots, counts }: SavedHistogram): number {
    let milliwatts = 0;
    for (let index = 0; index < slots.length; index++) {
      milliwatts += counts[index] * 10 ** (this.valueAt(slots[index]) / 10);
    }
    return 10 * Math.log10(milliwatts / this.count);
  }

  /** Interpolates between the two values around the rank `share × (count − 1)`, counted from 0. */
  private percentile({ slots, counts }: SavedHistogram, share: number): number {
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
