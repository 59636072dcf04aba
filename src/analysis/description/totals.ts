import { bandNames } from "../../domain/bands.js";
import { TECHS } from "../../domain/metrics.js";
import { zoneLengthsM } from "../road/table.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { isoTime, kilometres, significantFigure } from "./figure.js";
import type { BandSummary, Counts } from "./result.js";

const FIELDS = ["e_v_per_m", "b_ut"] as const;

/** Counts, distances and fields by technology and band. */
export const totals = tally({
  start: () => ({ logs: new Sums([]), sums: new Sums(["tech", "band"], [], { exact: true }) }),

  count({ logs, sums }, road, context) {
    const { logged, lengthM } = road;
    const whole = logs.rowsOf(1, {});
    logs.add("logs", whole);
    logs.keepPeaks("-first", whole, Float64Array.of(-logged.firstMs));
    logs.keepPeaks("last", whole, Float64Array.of(logged.lastMs));

    const samples = sums.rowsOf(logged.length, logged);
    sums.add("samples", samples);
    sums.add("zone_samples", samples, logged.inZone);
    for (const field of FIELDS) {
      sums.average(field, samples, logged.numbers[field]);
      if (logged.numbers[field]) sums.keepPeaks(field, samples, logged.numbers[field]);
    }
    const bins = sums.rowsOf(road.length, road);
    sums.add("bins", bins);
    sums.add("metres", bins, lengthM);
    sums.add("zone_metres", bins, zoneLengthsM(road, context));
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
      const peakOf = (field: string): number | null =>
        significantFigure(Math.max(...rows.map((row) => sums.peak(field, row).value).filter(Number.isFinite)));
      return {
        ...{ band, from_m: settings.bands_m[index - 1] ?? 0, to_m: settings.bands_m[index] ?? null, samples, bins, km },
        ...{ e_mean_v_per_m: significantFigure(sums.mean("e_v_per_m", rows)), e_peak_v_per_m: peakOf("e_v_per_m") },
        ...{ b_mean_ut: significantFigure(sums.mean("b_ut", rows)), b_peak_ut: peakOf("b_ut") },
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
