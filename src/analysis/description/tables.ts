import { METRICS } from "../../domain/metrics.js";
import type { Table } from "../../domain/table.js";
import { lagsTable } from "../lag/result.js";
import type { BandStats, Description, Finding, MetricStats } from "./result.js";
import * as specs from "./table-specs.js";

const NO_MEANS = Object.fromEntries(METRICS.map(({ name }) => [name, null]));

/** The description as views, CSV files and sheets: always the same tables with the same columns. */
export function descriptionTables(description: Omit<Description, "map">): Table[] {
  const { band_stats: bandStats, findings } = description;
  return [
    { ...specs.BAND_STATS, rows: bandStats.map(statisticsRow) },
    { ...specs.METRIC_STATS, rows: description.metric_stats.map(statisticsRow) },
    { ...specs.CLASS_SHARES, rows: bandStats.flatMap(classRows) },
    { ...specs.BAND_FIELDS, rows: description.bands },
    { ...specs.COVERAGE, rows: description.coverage },
    { ...specs.EVENT_RATES, rows: description.event_rates },
    {
      ...specs.DIAGNOSIS,
      rows: description.diagnosis.map(({ zone, outside, remedies, ...rate }) => ({
        ...rate,
        ...prefixed("zone_", zone),
        ...prefixed("outside_", outside),
        remedies: remedies.join(" ") || null,
      })),
    },
    { ...specs.FINDINGS, rows: findings.map(findingRow) },
    {
      ...specs.FINDING_PASSES,
      rows: findings.flatMap(({ id, tech, passes }) =>
        passes.map((pass) => ({ ...NO_MEANS, ...pass, finding_id: id, tech, time: Date.parse(pass.time) })),
      ),
    },
    {
      ...specs.SITES_NEAR_LINES,
      rows: description.sites_near_lines.map((site) => ({ ...site, cells: site.cells.join(", ") })),
    },
    lagsTable(description.lags),
  ];
}

function findingRow({ passes, profile, remedies, ...finding }: Finding): object {
  const [first_seen, last_seen] = [finding.first_seen, finding.last_seen].map(Date.parse);
  return { ...NO_MEANS, ...finding, first_seen, last_seen, remedies: remedies.join(" ") };
}

function statisticsRow({ samples, bins, ...subject }: MetricStats): object {
  return { ...subject, ...samples, ...prefixed("bin_", bins), samples: samples.count, bins: bins.count };
}

function classRows({ samples, bins, ...subject }: BandStats): object[] {
  return samples.classes.map(({ name, from, to, count, share_pct }, index) => ({
    ...subject,
    class: name,
    class_from: from,
    class_to: to,
    samples: count,
    share_pct,
    bins: bins.classes[index].count,
    bin_share_pct: bins.classes[index].share_pct,
  }));
}

function prefixed(prefix: string, figures: object): object {
  return Object.fromEntries(Object.entries(figures).map(([name, value]) => [prefix + name, value]));
}
