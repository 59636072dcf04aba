import { bandNames } from "../../domain/bands.js";
import { TECHS } from "../../domain/metrics.js";
import type { AnalysisSettings } from "../settings.js";
import { isoTime, kilometres, significantFigure } from "./figure.js";
import { type BinnedBatch, TechBandGroups, NO_TECH } from "./binned-batch.js";
import type { BandSummary, Counts, Totals } from "./result.js";

const FIELDS = ["e_v_per_m", "b_ut"] as const;
const COUNTS = ["samples", "zoneSamples", "bins", "metres", "zoneMetres"] as const;

type FieldSums = Record<"sum" | "count" | "peak", Float64Array>;

/** Each array has an entry for each group of `TechBandGroups`. */
export interface TotalsData
  extends Record<(typeof COUNTS)[number], Float64Array>, Record<(typeof FIELDS)[number], FieldSums> {
  firstTimeMs: number;
  lastTimeMs: number;
}

/** Counts, distances and fields by technology and band, for one log or for many. */
export class TotalSums {
  readonly data: TotalsData;
  private readonly groups: TechBandGroups;

  constructor(private readonly settings: AnalysisSettings) {
    this.groups = new TechBandGroups(settings);
    const zeros = (): Float64Array => new Float64Array(this.groups.count);
    this.data = {
      samples: zeros(),
      zoneSamples: zeros(),
      bins: zeros(),
      metres: zeros(),
      zoneMetres: zeros(),
      e_v_per_m: { sum: zeros(), count: zeros(), peak: zeros() },
      b_ut: { sum: zeros(), count: zeros(), peak: zeros() },
      firstTimeMs: Infinity,
      lastTimeMs: -Infinity,
    };
  }

  add(binned: BinnedBatch): void {
    this.addSamples(binned);
    this.addBins(binned);
    for (const field of FIELDS) {
      const values = binned.samples.numbers[field];
      if (values) addField(this.data[field], binned.sampleGroup, values);
    }
  }

  merge(other: TotalsData): void {
    const { data } = this;
    for (let group = 0; group < this.groups.count; group++) {
      for (const name of COUNTS) data[name][group] += other[name][group];
      for (const field of FIELDS) {
        data[field].sum[group] += other[field].sum[group];
        data[field].count[group] += other[field].count[group];
        data[field].peak[group] = Math.max(data[field].peak[group], other[field].peak[group]);
      }
    }
    data.firstTimeMs = Math.min(data.firstTimeMs, other.firstTimeMs);
    data.lastTimeMs = Math.max(data.lastTimeMs, other.lastTimeMs);
  }

  totals(): Omit<Totals, "logs" | "events_without_position" | "findings"> {
    const { firstTimeMs, lastTimeMs } = this.data;
    const byTech = Array.from({ length: NO_TECH + 1 }, (_, tech) => ({
      tech: TECHS[tech] ?? null,
      ...this.countsOf(this.groupsWhere((group) => this.groups.techOf(group) === tech)),
    }));
    return {
      ...this.countsOf(this.groupsWhere(() => true)),
      first_time: firstTimeMs <= lastTimeMs ? isoTime(firstTimeMs) : null,
      last_time: firstTimeMs <= lastTimeMs ? isoTime(lastTimeMs) : null,
      by_tech: byTech.filter(({ samples }) => samples > 0),
    };
  }

  bands(): BandSummary[] {
    const edgesM = this.settings.bands_m;
    return bandNames(edgesM).map((band, index) => {
      const members = this.groupsWhere((group) => this.groups.bandOf(group) === index);
      const { samples, bins, km } = this.countsOf(members);
      const [e, b] = FIELDS.map((field) => meanAndPeak(this.data[field], members));
      return {
        band,
        from_m: edgesM[index - 1] ?? 0,
        to_m: edgesM[index] ?? null,
        samples,
        bins,
        km,
        e_mean_v_per_m: e.mean,
        e_peak_v_per_m: e.peak,
        b_mean_ut: b.mean,
        b_peak_ut: b.peak,
      };
    });
  }

  private addSamples({ samples: batch, sampleGroup }: BinnedBatch): void {
    const { time, distance_m: distanceM } = batch.numbers;
    const { samples, zoneSamples } = this.data;
    const zoneM = this.settings.zone_m;
    let { firstTimeMs, lastTimeMs } = this.data;
    for (let row = 0; row < batch.length; row++) {
      samples[sampleGroup[row]]++;
      if (distanceM && distanceM[row] < zoneM) zoneSamples[sampleGroup[row]]++;
      if (time && time[row] < firstTimeMs) firstTimeMs = time[row];
      if (time && time[row] > lastTimeMs) lastTimeMs = time[row];
    }
    Object.assign(this.data, { firstTimeMs, lastTimeMs });
  }

  private addBins({ bins: { length, lengthM }, group, distanceM }: BinnedBatch): void {
    const { bins, metres, zoneMetres } = this.data;
    const zoneM = this.settings.zone_m;
    for (let bin = 0; bin < length; bin++) {
      bins[group[bin]]++;
      metres[group[bin]] += lengthM[bin];
      if (distanceM[bin] < zoneM) zoneMetres[group[bin]] += lengthM[bin];
    }
  }

  private groupsWhere(test: (group: number) => boolean): number[] {
    return [...Array(this.groups.count).keys()].filter(test);
  }

  private countsOf(members: number[]): Counts {
    const { data, groups } = this;
    const located = members.filter((group) => groups.bandOf(group) < groups.bandCount);
    return {
      samples: sumOver(data.samples, members),
      located: sumOver(data.samples, located),
      in_zone: sumOver(data.zoneSamples, members),
      bins: sumOver(data.bins, members),
      km: kilometres(sumOver(data.metres, members)),
      zone_km: kilometres(sumOver(data.zoneMetres, members)),
    };
  }
}

function addField({ sum, count, peak }: FieldSums, groupOf: Uint16Array, values: Float64Array): void {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    const group = groupOf[row];
    sum[group] += value;
    count[group]++;
    if (value > peak[group]) peak[group] = value;
  }
}

function meanAndPeak(field: FieldSums, members: number[]): Record<"mean" | "peak", number | null> {
  const count = sumOver(field.count, members);
  if (count === 0) return { mean: null, peak: null };
  return {
    mean: significantFigure(sumOver(field.sum, members) / count),
    peak: significantFigure(Math.max(...members.map((group) => field.peak[group]))),
  };
}

function sumOver(values: Float64Array, members: number[]): number {
  return members.reduce((sum, group) => sum + values[group], 0);
}
