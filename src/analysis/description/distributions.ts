import { bandNames } from "../../domain/bands.js";
import { grouped } from "../../domain/grouped.js";
import { type Metric, METRICS, TECHS } from "../../domain/metrics.js";
import type { LoggedSamples } from "../road/table.js";
import type { AnalysisSettings } from "../settings.js";
import { Keys } from "../sums/keys.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { Histogram } from "./histogram.js";
import type { Description } from "./result.js";

/** `basis` is one of these. `metric` indexes `METRICS`, and `band` is -1 for samples with no position. */
const SERIES = ["basis", "tech", "metric", "band"] as const;
const [OVER_SAMPLES, OVER_BINS] = [0, 1];

type Series = (typeof SERIES)[number];
type Statistics = Pick<Description, "metric_stats" | "band_stats" | "cdfs">;

const newHistogram = (metric: Metric, { classes }: AnalysisSettings): Histogram =>
  new Histogram(metric, classes[metric.name]);

/** A histogram for each technology, metric and band, over samples and over bins. */
export const distributions = tally({
  start: () => ({ series: new Sums(SERIES, [], { exact: true }), slots: new Sums([...SERIES, "slot"]) }),

  count({ series, slots }, road, { settings }) {
    [road.logged, road].forEach((rows, basis) => {
      for (const { tech, band, ranges } of rangesByBand(rows)) {
        METRICS.forEach((metric, index) => {
          const values = rows.numbers[metric.name];
          if (!values || tech < 0) return;
          const histogram = newHistogram(metric, settings);
          for (let at = 0; at < ranges.length; at += 2) histogram.add(values, ranges[at], ranges[at + 1]);
          if (histogram.count === 0) return;
          const key = { basis, tech, metric: index, band };
          series.addAt(key, { sum: histogram.sum, ...Object.fromEntries(histogram.classCounts.entries()) });
          const used = histogram.usedSlots();
          slots.add("count", slots.rowsOf(used.slots.length, { ...key, slot: used.slots }), used.counts);
        });
      }
    });
  },

  describe({ series, slots }, { settings }) {
    const seriesOfSlot = series.rowsOf(slots.length, slots.keyColumns());
    const slotsBySeries = grouped(slots.rows(), (row) => seriesOfSlot[row]);
    const [slotOf, counts] = [slots.part("slot"), slots.column("count")];
    const bands = bandNames(settings.bands_m);
    const histogramOf = (key: Omit<Record<Series, number>, "band">, within: number[]): Histogram => {
      const histogram = newHistogram(METRICS[key.metric], settings);
      const rows = within.map((band) => series.find({ ...key, band })).filter((row) => row >= 0);
      for (const row of rows) for (const at of slotsBySeries.get(row)!) histogram.addToSlot(slotOf[at], counts[at]);
      histogram.sum = series.total("sum", rows);
      histogram.classCounts.forEach((_, index, all) => (all[index] = series.total(String(index), rows)));
      return histogram;
    };

    const statistics: Statistics = { metric_stats: [], band_stats: [], cdfs: [] };
    for (const tech of TECHS.keys()) {
      for (const metric of METRICS.keys()) {
        const measured = [...bands.keys(), -1].filter(
          (band) => series.find({ basis: OVER_SAMPLES, tech, metric, band }) >= 0,
        );
        if (measured.length === 0) continue;
        const subject = { tech: TECHS[tech], metric: METRICS[metric].name };
        const over = (within: number[]): Histogram[] =>
          [OVER_SAMPLES, OVER_BINS].map((basis) => histogramOf({ basis, tech, metric }, within));
        for (const index of measured.filter((band) => band >= 0)) {
          const [[samples, bins], band] = [over([index]), bands[index]];
          statistics.band_stats.push({ ...subject, band, samples: samples.distribution(), bins: bins.distribution() });
          statistics.cdfs.push({ ...subject, band, bins: bins.count, ...bins.cumulative() });
        }
        const [samples, bins] = over(measured).map((histogram) => histogram.distribution());
        statistics.metric_stats.push({ ...subject, samples, bins });
      }
    }
    return statistics;
  },
});

/** Neighbouring rows mostly share their technology and band. Gives each such pair its ranges: [start, end, start, …]. */
function rangesByBand(
  rows: Pick<LoggedSamples, "length" | "tech" | "band">,
): (Record<"tech" | "band", number> & { ranges: number[] })[] {
  const groups = new Keys(["tech", "band"]);
  const groupOf = groups.rowsOf(rows.length, rows);
  const all = groups.rows().map((group) => ({ ...groups.keyOf(group), ranges: [] as number[] }));
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    while (end < rows.length && groupOf[end] === groupOf[start]) end++;
    all[groupOf[start]].ranges.push(start, end);
  }
  return all;
}
