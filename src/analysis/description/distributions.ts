import { bandNames } from "../../domain/bands.js";
import { METRICS, TECHS } from "../../domain/metrics.js";
import type { SampleBatch } from "../../domain/sample.js";
import type { AnalysisSettings } from "../settings.js";
import { type BinnedBatch, TechBandGroups } from "./binned-batch.js";
import { Histogram, type HistogramData } from "./histogram.js";
import type { Description } from "./result.js";

const BASES = ["samples", "bins"] as const;
type Basis = (typeof BASES)[number];

/** Each histogram's `index` encodes its metric and its group of technology and band. */
export type DistributionsData = Record<Basis, (HistogramData & { index: number })[]>;

type Statistics = Pick<Description, "metric_stats" | "band_stats" | "cdfs">;

/** A histogram for each technology, metric and band, over samples and over bins, for one log or for many. */
export class Distributions {
  private readonly histograms = { samples: new Map<number, Histogram>(), bins: new Map<number, Histogram>() };
  private readonly groups: TechBandGroups;

  constructor(private readonly settings: AnalysisSettings) {
    this.groups = new TechBandGroups(settings);
  }

  add(binned: BinnedBatch): void {
    this.addRows("samples", binned.samples, binned.sampleGroup);
    this.addRows("bins", binned.bins, binned.group);
  }

  merge(data: DistributionsData): void {
    for (const basis of BASES) for (const entry of data[basis]) this.histogramAt(basis, entry.index).merge(entry);
  }

  toData(): DistributionsData {
    const [samples, bins] = BASES.map((basis) =>
      [...this.histograms[basis]].map(([index, histogram]) => ({ index, ...histogram.toData() })),
    );
    return { samples, bins };
  }

  statistics(): Statistics {
    const statistics: Statistics = { metric_stats: [], band_stats: [], cdfs: [] };
    for (let tech = 0; tech < TECHS.length; tech++) {
      for (let metric = 0; metric < METRICS.length; metric++) this.describe(tech, metric, statistics);
    }
    return statistics;
  }

  private describe(tech: number, metric: number, { metric_stats, band_stats, cdfs }: Statistics): void {
    const indexOf = (band: number): number => this.indexOf(metric, this.groups.of(tech, band));
    const measured = [...Array(this.groups.bandCount + 1).keys()].filter((band) =>
      this.histograms.samples.has(indexOf(band)),
    );
    if (measured.length === 0) return;

    const subject = { tech: TECHS[tech], metric: METRICS[metric].name };
    const overall = { samples: this.newHistogram(metric), bins: this.newHistogram(metric) };
    for (const index of measured) {
      const [samples, bins] = BASES.map((basis) => this.histogramAt(basis, indexOf(index)));
      overall.samples.merge(samples.toData());
      if (index === this.groups.bandCount) continue;
      overall.bins.merge(bins.toData());
      const band = bandNames(this.settings.bands_m)[index];
      band_stats.push({ ...subject, band, samples: samples.distribution(), bins: bins.distribution() });
      cdfs.push({ ...subject, band, bins: bins.count, ...bins.cumulative() });
    }
    metric_stats.push({ ...subject, samples: overall.samples.distribution(), bins: overall.bins.distribution() });
  }

  /** Neighbouring rows mostly share their group, so they go to its histogram as one run. */
  private addRows(basis: Basis, batch: SampleBatch, groupOf: Uint16Array): void {
    const ends = runEnds(groupOf);
    for (let metric = 0; metric < METRICS.length; metric++) {
      const values = batch.numbers[METRICS[metric].name];
      if (!values) continue;
      let start = 0;
      for (const end of ends) {
        while (start < end && Number.isNaN(values[start])) start++;
        if (start < end) this.histogramAt(basis, this.indexOf(metric, groupOf[start])).add(values, start, end);
        start = end;
      }
    }
  }

  private indexOf(metric: number, group: number): number {
    return group * METRICS.length + metric;
  }

  private histogramAt(basis: Basis, index: number): Histogram {
    const histograms = this.histograms[basis];
    if (!histograms.has(index)) histograms.set(index, this.newHistogram(index % METRICS.length));
    return histograms.get(index)!;
  }

  private newHistogram(metric: number): Histogram {
    return new Histogram(METRICS[metric], this.settings.classes[METRICS[metric].name]);
  }
}

function runEnds(groupOf: Uint16Array): number[] {
  const ends: number[] = [];
  for (let row = 1; row < groupOf.length; row++) if (groupOf[row] !== groupOf[row - 1]) ends.push(row);
  return [...ends, groupOf.length];
}
