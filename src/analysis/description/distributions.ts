import { bandNames } from "../../domain/bands.js";
import { metricNamed, type MetricName, METRICS, TECHS } from "../../domain/metrics.js";
import type { AnalysisSettings } from "../settings.js";
import { Each } from "../sums/each.js";
import { tally } from "../tally.js";
import { Histogram } from "./histogram.js";
import type { Description } from "./result.js";

const BASES = ["samples", "bins"] as const;

/** `band` is -1 for samples with no position. */
type Series = { basis: (typeof BASES)[number]; tech: number; metric: MetricName; band: number };

const newHistogram = (name: MetricName, { classes }: AnalysisSettings): Histogram =>
  new Histogram(metricNamed(name), classes[name]);

/** A histogram for each technology, metric and band, over samples and over bins. */
export const distributions = tally({
  start: ({ settings }) => ({ histograms: new Each(({ metric }: Series) => newHistogram(metric, settings)) }),

  count({ histograms }, road) {
    for (const basis of BASES) {
      const { numbers, byBand } = basis === "bins" ? road : road.logged;
      for (const { tech, band, ranges } of byBand.filter(({ tech }) => tech >= 0)) {
        for (const { name: metric } of METRICS.filter(({ name }) => numbers[name])) {
          histograms.at({ basis, tech, metric, band }).add(numbers[metric]!, ranges);
        }
      }
    }
  },

  describe({ histograms }, { settings }) {
    const bands = bandNames(settings.bands_m);
    const statistics: Pick<Description, "metric_stats" | "band_stats" | "cdfs"> = {
      metric_stats: [],
      band_stats: [],
      cdfs: [],
    };
    for (const tech of TECHS.keys()) {
      for (const { name: metric } of METRICS) {
        const measured = [...bands.keys(), -1].filter(
          (band) => histograms.find({ basis: "samples", tech, metric, band })?.count,
        );
        if (measured.length === 0) continue;
        const subject = { tech: TECHS[tech], metric };
        const overall = BASES.map(() => newHistogram(metric, settings));
        for (const index of measured) {
          const [samples, bins] = BASES.map(
            (basis) => histograms.find({ basis, tech, metric, band: index }) ?? newHistogram(metric, settings),
          );
          [samples, bins].forEach((own, basis) => overall[basis].merge(own.save()));
          if (index < 0) continue;
          const band = bands[index];
          statistics.band_stats.push({ ...subject, band, samples: samples.distribution(), bins: bins.distribution() });
          statistics.cdfs.push({ ...subject, band, bins: bins.count, ...bins.cumulative() });
        }
        const [samples, bins] = overall.map((histogram) => histogram.distribution());
        statistics.metric_stats.push({ ...subject, samples, bins });
      }
    }
    return statistics;
  },
});
