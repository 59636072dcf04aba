import { count, flag, real, text, time } from "../../domain/columns.js";
import { type Metric, METRICS } from "../../domain/metrics.js";
import type { ColumnSpec, View } from "../../domain/table.js";
import type { BandStats, Description, Finding, MetricStats } from "./result.js";

const TECH = text("tech", "GSM, UMTS, LTE or NR");
const SUBJECT = [TECH, text("metric", "A column of samples")];
const BAND = text("band", "The half-open band of distance to the nearest line, in metres");
const POSITION = [real("lon", "Longitude, WGS 84", "°"), real("lat", "Latitude, WGS 84", "°")];
const LINE_AND_TOWER = [
  text("line_id", "The line"),
  text("line_name", "Its name"),
  real("distance_m", "Distance to the line", "m"),
  text("tower_id", "The nearest tower of that line"),
  real("tower_distance_m", "Distance to that tower", "m"),
];

function statistics(prefix: string, over: string): ColumnSpec[] {
  return [
    real(`${prefix}mean`, `Mean over ${over}, in the metric's unit: dB values are averaged as they stand`),
    real(`${prefix}power_mean`, `For levels: the mean over ${over} taken in milliwatts`, "dBm"),
    real(`${prefix}median`, `Median over ${over}`),
    real(`${prefix}p05`, `5th percentile over ${over}`),
    real(`${prefix}p95`, `95th percentile over ${over}`),
  ];
}

const STATISTICS = [
  count("samples", "Samples with a value of the metric"),
  ...statistics("", "samples"),
  count("bins", "Bins of road with a value of the metric"),
  ...statistics("bin_", "bins"),
];

function signatureRate(side: string, where: string): ColumnSpec[] {
  return [
    count(`${side}_bins`, `Bins ${where} with the signature`),
    count(`${side}_tested_bins`, `Bins ${where} that could have shown it`),
    real(`${side}_rate_pct`, `The signature's rate ${where}`, "%"),
    real(`${side}_low_pct`, "Lower end of its 95 % interval", "%"),
    real(`${side}_high_pct`, "Upper end of its 95 % interval", "%"),
  ];
}

const GSM_METRICS = METRICS.filter(({ techs }) => techs.includes("GSM"));
const OTHER_METRICS = METRICS.filter((metric) => !GSM_METRICS.includes(metric));
const NO_MEANS = Object.fromEntries(METRICS.map(({ name }) => [name, null]));

function means(metrics: Metric[], over: string): ColumnSpec[] {
  return metrics.map(({ name, label, unit }) => real(name, `Mean ${label} over ${over}`, unit));
}

export const BAND_STATS: View<Description> = {
  name: "band_stats",
  description: "One row for each technology, metric and band, over samples and over bins of road",
  columns: [...SUBJECT, BAND, ...STATISTICS],
  rowsOf: ({ band_stats }) => band_stats.map(statisticsRow),
};

export const METRIC_STATS: View<Description> = {
  name: "metric_stats",
  description: "One row for each technology and metric, over all samples, with a position or not",
  columns: [...SUBJECT, ...STATISTICS],
  rowsOf: ({ metric_stats }) => metric_stats.map(statisticsRow),
};

export const CLASS_SHARES: View<Description> = {
  name: "class_shares",
  description: "The share of each class of each metric, by technology and band",
  columns: [
    ...SUBJECT,
    BAND,
    text("class", "The class's name"),
    real("class_from", "The class holds this value and above; NULL for the first"),
    real("class_to", "The class holds values below this; NULL for the last"),
    count("samples", "Samples in the class"),
    real("share_pct", "Their share of the band's samples", "%"),
    count("bins", "Bins of road in the class"),
    real("bin_share_pct", "Their share of the band's bins", "%"),
  ],
  rowsOf: ({ band_stats }) => band_stats.flatMap(classRows),
};

export const BAND_FIELDS: View<Description> = {
  name: "band_fields",
  description: "What was driven in each band, and the computed fields there",
  columns: [
    BAND,
    real("from_m", "The band starts at this distance", "m"),
    real("to_m", "It ends short of this; NULL for the last", "m"),
    count("samples", "Samples in the band"),
    count("bins", "Bins of road in the band"),
    real("km", "Distance driven, summed over handsets", "km"),
    real("e_mean_v_per_m", "Mean electric field over samples", "V/m"),
    real("e_peak_v_per_m", "Highest electric field at a sample", "V/m"),
    real("b_mean_ut", "Mean magnetic flux density over samples", "µT"),
    real("b_peak_ut", "Highest magnetic flux density at a sample", "µT"),
  ],
  rowsOf: ({ bands }) => bands,
};

export const COVERAGE: View<Description> = {
  name: "coverage",
  description: "The share of the route that meets each threshold. Each scope covers the whole route, so choose one",
  columns: [
    ...SUBJECT,
    text("condition", "at_least where higher is better, else below"),
    real("threshold", "A class edge, in the metric's unit"),
    text("scope", "overall, band or operator"),
    text("band", "Set where the scope is band"),
    text("operator", "Set where the scope is operator and the logs name one"),
    real("km", "Road on which the metric was measured", "km"),
    count("blocks", "Squares of about 870 m that this road lies in: the interval's independent units"),
    real("share_pct", "Share of that road that meets the threshold", "%"),
    real("low_pct", "Lower end of the 95 % interval; NULL with fewer than 5 blocks", "%"),
    real("high_pct", "Upper end of the 95 % interval", "%"),
  ],
  rowsOf: ({ coverage }) => coverage,
};

export const EVENT_RATES: View<Description> = {
  name: "event_rates",
  description: "Dropped calls, failed calls and handovers for each kilometre driven, by band",
  columns: [
    text("kind", "call_drop, call_failure, handover or handover_failure"),
    BAND,
    count("events", "Events of this kind in the band"),
    real("km", "Driven in the band by the logs that record any call or handover", "km"),
    real("per_km", "Events for each of those kilometres", "1/km"),
    real("low_per_km", "Lower end of the 95 % interval", "1/km"),
    real("high_per_km", "Upper end of the 95 % interval", "1/km"),
  ],
  rowsOf: ({ event_rates }) => event_rates,
};

export const DIAGNOSIS: View<Description> = {
  name: "diagnosis",
  description: "How often each technology's bins show each class within the zone, and outside it as the control",
  columns: [
    text("class", "coverage, interference, suspected_coupling, undetermined or fine"),
    text("signature", "The class's rule"),
    ...signatureRate("zone", "within the zone"),
    ...signatureRate("outside", "outside the zone"),
    text("comparison", "higher_in_zone, lower_in_zone, no_detectable_difference or insufficient_data; not a cause"),
    text("remedies", "What helps against the class anywhere"),
    TECH,
  ],
  rowsOf: ({ diagnosis }) =>
    diagnosis.map(({ zone, outside, remedies, ...rate }) => {
      return {
        ...rate,
        ...prefixed("zone_", zone),
        ...prefixed("outside_", outside),
        remedies: remedies.join(" ") || null,
      };
    }),
};

export const FINDINGS: View<Description> = {
  name: "findings",
  description: "Places within the zone where one technology's bins share a fault, the strongest evidence first",
  columns: [
    count("rank", "From 1"),
    text("id", "Class and place, led by the technology unless that is GSM: the same in any report over the same lines"),
    text("class", "coverage, interference, suspected_coupling or undetermined"),
    text("strength", "unusual (recurs, and is rare away from the lines), repeated (recurs) or unconfirmed"),
    flag("points_to_tower", "Repeated passes agree on bad quality around this one tower"),
    text("place", "In words"),
    ...POSITION,
    ...LINE_AND_TOWER,
    text("tower_ref", "The tower's own number, where its file gives one"),
    real("tower_lon", "The tower's longitude", "°"),
    real("tower_lat", "The tower's latitude", "°"),
    text("cell", "The cell that served most of the affected bins"),
    count("places", "This place and the adjoining ones that show the class too"),
    count("tested_bins", "Bins here that could have shown the signature"),
    count("affected_bins", "Those that did"),
    count("tested_passes", "Passes here that could have shown it"),
    count("affected_passes", "Those with it on at least a quarter of their bins"),
    real("share_pct", "Share of a pass's bins with the signature, averaged over passes", "%"),
    real("control_rate_pct", "The signature's rate over all bins outside the zone", "%"),
    count("control_places", "Comparable places away from the lines"),
    count("control_places_as_bad", "Those that are at least as bad"),
    ...means(GSM_METRICS, "the affected bins"),
    text("evidence", "What was seen, and how the control compares"),
    text("remedies", "What to do here, the first step first"),
    TECH,
    text("key", "Technology, class and the place where it was first seen: it stays as days are added"),
    text("status", "new (first seen on the last day), persisting, or gone (later passes were clean)"),
    time("first_seen", "When the first affected pass began, UTC"),
    time("last_seen", "When the last affected pass began, UTC"),
    real("tower_bearing_deg", "From the tower to the place, clockwise from north", "°"),
    text("site", "The cell's site, where the table of sites has it"),
    real("site_distance_m", "Distance to that site", "m"),
    real("bearing_deg", "From that site to the place, clockwise from north", "°"),
    real("azimuth_deg", "Where the cell's antenna points", "°"),
    ...means(OTHER_METRICS, "the affected bins"),
  ],
  rowsOf: ({ findings }) => findings.map(findingRow),
};

export const FINDING_PASSES: View<Description> = {
  name: "finding_passes",
  description: "The latest passes through each finding's place, 12 at most",
  columns: [
    text("finding_id", "The finding's id"),
    text("log", "The log's file name"),
    count("source_line", "The line of that file at which the pass starts"),
    time("time", "When it starts, UTC"),
    count("tested_bins", "Bins that could have shown the signature"),
    count("affected_bins", "Those that did"),
    flag("affected", "They are at least a quarter"),
    ...means(GSM_METRICS, "the pass"),
    TECH,
    ...means(OTHER_METRICS, "the pass"),
  ],
  rowsOf: ({ findings }) =>
    findings.flatMap(({ id, tech, passes }) =>
      passes.map((pass) => ({ ...NO_MEANS, ...pass, finding_id: id, tech, time: Date.parse(pass.time) })),
    ),
};

export const SITES_NEAR_LINES: View<Description> = {
  name: "sites_near_lines",
  description: "Base stations that stand within the zone of a line",
  columns: [text("site", "The site's name"), text("cells", "Its cells"), ...POSITION, ...LINE_AND_TOWER],
  rowsOf: ({ sites_near_lines }) => sites_near_lines.map((site) => ({ ...site, cells: site.cells.join(", ") })),
};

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
