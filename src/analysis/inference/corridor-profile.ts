import { expectedColumn, type Mechanism } from "../../domain/mechanisms.js";
import type { Metric } from "../../domain/metrics.js";
import { nullNumbers } from "../../domain/table.js";
import type { Layout } from "./layout.js";
import { cutStretches } from "./stretches.js";
import { subtract } from "./vectors.js";
import type { ProfileColumn, Visits } from "./visits.js";

/** A small campaign has all its visits sampled. A large one has about this many, and at least one a stretch. */
const SAMPLED_VISITS = 400;

/** One column of a profile. NaN is no value. */
export interface Series {
  /** `raw` is each point's mean, and `net` its mean difference from the reference band on the same visit. */
  raw: Float64Array;
  net: Float64Array;
  /**
   * These have an entry for each ring of each sampled visit: the value of a single bin, and the same less the visit's
   * mean. Means would not do for ranks, since a wide ring's mean of a skewed metric is typically higher than a narrow
   * ring's.
   */
  sampledRaw: Float64Array;
  sampledNet: Float64Array;
}

/**
 * One technology's corridors as a table of stretches by rings of distance, averaged over visits, so that a road driven
 * every day counts as much as one driven once. Point `stretch * rings + ring` is one cell of that table.
 */
export class CorridorProfile {
  readonly stretches: number;
  readonly rings: number;
  readonly neighbours: Int32Array;
  /** The width of each point's ring. */
  readonly widthsM: Float64Array;
  /** The stretch that each sampled visit is to. */
  readonly stretchOfSampled: Int32Array;
  /**
   * For each row of the drives, laid end to end, these give its point and its index in the sample (-1 if not sampled).
   */
  private readonly pointOf: Int32Array;
  private readonly sampleOf: Int32Array;
  private readonly columns = new Map<ProfileColumn, Series | undefined>();

  constructor(
    private readonly drives: readonly Visits[],
    readonly layout: Layout,
  ) {
    const xyz = new Float64Array(drives.flatMap((visits) => Array.from(visits.xyz)));
    const { count, clusterOf, neighbours } = cutStretches(xyz, layout.stretchM);
    this.stretches = count;
    this.neighbours = neighbours;
    this.rings = layout.ringEdgesM.length;
    this.widthsM = new Float64Array(count * this.rings);
    const ringWidthsM = layout.ringEdgesM.map((edgeM, ring) => edgeM - this.ringStartM(ring));
    for (let stretch = 0; stretch < count; stretch++) this.widthsM.set(ringWidthsM, stretch * this.rings);

    const { visitOf, ringOf } = joinRows(drives);
    const sampled = sampleVisits(visitOf, clusterOf, count);
    const sampleIndexOf = new Int32Array(clusterOf.length).fill(-1);
    sampled.forEach((visit, index) => (sampleIndexOf[visit] = index));
    this.stretchOfSampled = new Int32Array(sampled.map((visit) => clusterOf[visit]));
    this.pointOf = visitOf.map((visit, row) => clusterOf[visit] * this.rings + ringOf[row]);
    this.sampleOf = visitOf.map((visit, row) =>
      sampleIndexOf[visit] < 0 ? -1 : sampleIndexOf[visit] * this.rings + ringOf[row],
    );
  }

  ringStartM(ring: number): number {
    return ring > 0 ? this.layout.ringEdgesM[ring - 1] : 0;
  }

  /**
   * Gives a column pooled over the drives, or undefined where none has it. The result is cached, so it can key a map.
   */
  column(name: ProfileColumn): Series | undefined {
    if (!this.columns.has(name)) this.columns.set(name, this.pool(name));
    return this.columns.get(name);
  }

  /** A metric, with its net values also net of the distance to the serving site. */
  observed(metric: Metric, siteSlope: number): Series | undefined {
    const series = this.column(metric.name);
    const decades = this.column("site_decades");
    if (!series || !decades) return series;
    const adjust = (basis: "net" | "sampledNet"): Float64Array =>
      series[basis].map((value, index) => value - siteSlope * (decades[basis][index] || 0));
    return { ...series, net: adjust("net"), sampledNet: adjust("sampledNet") };
  }

  /** What a mechanism should do to a metric. A ratio loses what the level loses and the noise floor gains. */
  expected(mechanism: Mechanism, { expected }: Metric): Series | undefined {
    if (!expected) return undefined;
    if (expected === "rxqual") return this.column(expectedColumn(mechanism, "rxqual"));
    const level = this.column(expectedColumn(mechanism, "level_db"));
    if (expected === "level") return level;
    const noise = this.column(expectedColumn(mechanism, "noise_db"));
    if (!level || !noise) return undefined;
    const less = (basis: keyof Series): Float64Array => subtract(level[basis], noise[basis]);
    return { raw: less("raw"), net: less("net"), sampledRaw: less("sampledRaw"), sampledNet: less("sampledNet") };
  }

  /** Gives each stretch's mean over the rings from `fromM` up to `toM`, each ring weighted by its width. */
  between(fromM: number, toM: number, values: Float64Array): Float64Array {
    const { rings, widthsM } = this;
    const wanted = [...this.layout.ringEdgesM.keys()].filter((ring) => {
      return this.ringStartM(ring) >= fromM && this.ringStartM(ring) < toM;
    });
    const means = new Float64Array(this.stretches);
    for (let stretch = 0; stretch < means.length; stretch++) {
      let sum = 0;
      let totalM = 0;
      for (let index = 0; index < wanted.length; index++) {
        const point = stretch * rings + wanted[index];
        if (Number.isNaN(values[point])) continue;
        sum += widthsM[point] * values[point];
        totalM += widthsM[point];
      }
      means[stretch] = sum / totalM;
    }
    return means;
  }

  private pool(name: ProfileColumn): Series | undefined {
    if (!this.drives.some(({ columns }) => columns[name])) return undefined;
    const { pointOf, sampleOf, rings } = this;
    const raw = new Float64Array(this.widthsM.length);
    const net = raw.slice();
    const rawCounts = raw.slice();
    const netCounts = raw.slice();
    const sampledRaw = nullNumbers(this.stretchOfSampled.length * rings);
    let first = 0;
    for (const { visit, columns } of this.drives) {
      const values = columns[name];
      for (let row = 0; values && row < visit.length; row++) {
        if (Number.isNaN(values[row])) continue;
        if (sampleOf[first + row] >= 0) sampledRaw[sampleOf[first + row]] = values[visit.length + row];
        const point = pointOf[first + row];
        raw[point] += values[row];
        rawCounts[point]++;
        const reference = values[2 * visit.length + visit[row]];
        if (Number.isNaN(reference)) continue;
        net[point] += values[row] - reference;
        netCounts[point]++;
      }
      first += visit.length;
    }
    for (let point = 0; point < raw.length; point++) {
      raw[point] /= rawCounts[point];
      net[point] /= netCounts[point];
    }
    return { raw, net, sampledRaw, sampledNet: aboutVisitMeans(sampledRaw, rings) };
  }
}

/** The drives' rows end to end, with their visits numbered through. */
function joinRows(drives: readonly Visits[]): { visitOf: Int32Array; ringOf: Int32Array } {
  const visitOf = new Int32Array(drives.reduce((sum, { visit }) => sum + visit.length, 0));
  const ringOf = visitOf.slice();
  let firstRow = 0;
  let firstVisit = 0;
  for (const { xyz, visit, ring } of drives) {
    for (let row = 0; row < visit.length; row++) visitOf[firstRow + row] = firstVisit + visit[row];
    ringOf.set(ring, firstRow);
    firstRow += visit.length;
    firstVisit += xyz.length / 3;
  }
  return { visitOf, ringOf };
}

/** Picks from each stretch the visits that went through the most rings. */
function sampleVisits(visitOfRow: Int32Array, stretchOfVisit: Int32Array, stretches: number): number[] {
  const rings = new Int32Array(stretchOfVisit.length);
  for (let row = 0; row < visitOfRow.length; row++) rings[visitOfRow[row]]++;
  const quota = Math.max(1, Math.floor(SAMPLED_VISITS / stretches));
  const taken = new Int32Array(stretches);
  return [...rings.keys()]
    .sort((a, b) => rings[b] - rings[a])
    .filter((visit) => taken[stretchOfVisit[visit]]++ < quota);
}

/** Subtracts each visit's mean from its values. A visit with one value has nothing to set it against, and gets NaN. */
function aboutVisitMeans(values: Float64Array, rings: number): Float64Array {
  const centred = values.slice();
  for (let first = 0; first < values.length; first += rings) {
    let sum = 0;
    let count = 0;
    for (let at = first; at < first + rings; at++) {
      if (Number.isNaN(values[at])) continue;
      sum += values[at];
      count++;
    }
    for (let at = first; at < first + rings; at++) centred[at] -= count > 1 ? sum / count : NaN;
  }
  return centred;
}
