import { bandNames } from "../../domain/bands.js";
import { TECHS } from "../../domain/metrics.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { isoTime, kilometres, significantFigure } from "./figure.js";
import type { BandSummary, Counts } from "./result.js";

const FIELDS = ["e_v_per_m", "b_ut"] as const;

/** Counts, distances and fields by technology and band. */
export const totals = tally({
  start: () => ({ logs: new Sums([]), sums: new Sums(["tech", "band"], [], { exact: true }) }),

  count({ logs, sums }, road) {
    const { logged } = road;
    const whole = logs.rowsOf(1, {});
    logs.add("logs", whole);
    logs.keepPeaks("-first", whole, Float64Array.of(-logged.firstMs));
    logs.keepPeaks("last", whole, Float64Array.of(logged.lastMs));

    for (const { ranges, ...key } of logged.byBand) {
      const { count: samples, sum: inZone } = totalOver(logged.inZone, ranges);
      sums.addAt(key, { samples, zone_samples: inZone });
      for (const field of FIELDS.filter((name) => logged.numbers[name])) {
        const { count, sum, peak } = totalOver(logged.numbers[field]!, ranges);
        sums.addAt(key, { [field]: sum, [`with ${field}`]: count });
        if (count > 0) sums.keepPeaks(field, sums.rowsOf(1, key), Float64Array.of(peak));
      }
    }
    for (const { ranges, ...key } of road.byBand) {
      const { count: bins, sum: metres } = totalOver(road.lengthM, ranges);
      sums.addAt(key, { bins, metres, zone_metres: totalOver(road.zoneM, ranges).sum });
    }
  },

  describe({ logs, sums }, { settings }) {
    const [techs, bands] = [sums.part("tech"), sums.part("band")];
    const countsOf = (rows: number[]): Counts => ({
      samples: sums.total("samples", rows),
      located: sums.total(
        "samples",
        rows.filter((row) => bands[row] >= 0),
      ),
      in_zone: sums.total("zone_samples", rows),
      bins: sums.total("bins", rows),
      km: kilometres(sums.total("metres", rows)),
      zone_km: kilometres(sums.total("zone_metres", rows)),
    });
    const bandOf = (band: string, index: number): BandSummary => {
      const rows = sums.rows((row) => bands[row] === index);
      const { samples, bins, km } = countsOf(rows);
      const meanOf = (field: string): number | null =>
        significantFigure(sums.total(field, rows) / sums.total(`with ${field}`, rows));
      const peakOf = (field: string): number | null =>
        significantFigure(Math.max(...rows.map((row) => sums.peak(field, row).value).filter(Number.isFinite)));
      return {
        ...{ band, from_m: settings.bands_m[index - 1] ?? 0, to_m: settings.bands_m[index] ?? null, samples, bins, km },
        ...{ e_mean_v_per_m: meanOf("e_v_per_m"), e_peak_v_per_m: peakOf("e_v_per_m") },
        ...{ b_mean_ut: meanOf("b_ut"), b_peak_ut: peakOf("b_ut") },
      };
    };
    const [firstMs, lastMs] = [-logs.peak("-first", 0).value, logs.peak("last", 0).value];
    const byTech = [...TECHS.keys(), -1].map((tech) => {
      return { tech: TECHS[tech] ?? null, ...countsOf(sums.rows((row) => techs[row] === tech)) };
    });
    return {
      totals: {
        logs: logs.total("logs"),
        ...countsOf(sums.rows()),
        first_time: firstMs <= lastMs ? isoTime(firstMs) : null,
        last_time: firstMs <= lastMs ? isoTime(lastMs) : null,
        by_tech: byTech.filter(({ samples }) => samples > 0),
      },
      bands: bandNames(settings.bands_m).map(bandOf),
    };
  },
});

/** Counts and sums the values in some ranges of rows, skipping NaN. */
function totalOver(values: Float64Array | Int8Array, ranges: number[]): Record<"count" | "sum" | "peak", number> {
  let count = 0;
  let sum = 0;
  let peak = -Infinity;
  for (let at = 0; at < ranges.length; at += 2) {
    for (let row = ranges[at], end = ranges[at + 1]; row < end; row++) {
      const value = values[row];
      if (Number.isNaN(value)) continue;
      count++;
      sum += value;
      if (value > peak) peak = value;
    }
  }
  return { count, sum, peak };
}
