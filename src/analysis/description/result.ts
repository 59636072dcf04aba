import type { MetricName, Tech } from "../../domain/metrics.js";
import type { Lag } from "../lag/result.js";
import type { Service } from "../service/result.js";
import type { FaultClass, Finding } from "./findings/finding.js";

export type { FaultClass, Finding, Means, Pass, RoadProfile } from "./findings/finding.js";

/**
 * What the drives measured, and where. It describes; whether the lines have an effect is not decided here.
 * Lists come in the order of technology, metric and band. Shares are in per cent, intervals are at 95 %, and times are
 * ISO 8601 in UTC.
 */
export interface Description {
  totals: Totals;
  /** One entry for every band, driven or not. */
  bands: BandSummary[];
  /** These cover all samples, with a position or not. */
  metric_stats: MetricStats[];
  /** A band has an entry only where it holds a value of the metric. */
  band_stats: BandStats[];
  cdfs: Cdf[];
  coverage: Coverage[];
  /** Empty where no log records a call or a handover. */
  event_rates: EventRate[];
  /** One entry for each class of each technology that has a classed bin. */
  diagnosis: DiagnosisRate[];
  /** The strongest first. At most 500; `totals.findings` counts them all. */
  findings: Finding[];
  /** The nearest first. */
  sites_near_lines: SiteNearLine[];
  /** One entry for each logger; empty where no road was driven both ways. */
  lags: Lag[];
  service: Service;
  map: RouteMap;
}

export interface Counts {
  samples: number;
  /** Samples with a position. */
  located: number;
  /** Samples within the zone. */
  in_zone: number;
  bins: number;
  /** Summed over handsets: two in one car count the road twice. */
  km: number;
  zone_km: number;
}

export interface Totals extends Counts {
  logs: number;
  /** The times of the first and the last sample; null where there are no samples. */
  first_time: string | null;
  last_time: string | null;
  /** `tech` is null for samples that name none. */
  by_tech: (Counts & { tech: Tech | null })[];
  /** Drops, failures and handovers that are in no band's rate, for want of a position. */
  events_without_position: number;
  findings: number;
}

export interface BandSummary {
  band: string;
  from_m: number;
  /** Null for the last band. */
  to_m: number | null;
  samples: number;
  bins: number;
  km: number;
  /** Computed fields at the samples; null where no sample has one. */
  e_mean_v_per_m: number | null;
  e_peak_v_per_m: number | null;
  b_mean_ut: number | null;
  b_peak_ut: number | null;
}

/** A half-open class of a metric, and how many values fell in it. */
export interface ClassShare {
  name: string;
  /** Null where the class has no such end. */
  from: number | null;
  to: number | null;
  count: number;
  share_pct: number | null;
}

/** Statistics of some values of a metric, in its unit. The figures are null where `count` is 0. */
export interface Distribution {
  count: number;
  /** The mean of the values as they stand, so in dB for a level or a ratio. */
  mean: number | null;
  /** Levels only: the mean in milliwatts, given in dBm. */
  power_mean: number | null;
  /** Percentiles interpolate like SQL's `quantile_cont`, over values rounded to 0.01. */
  p05: number | null;
  median: number | null;
  p95: number | null;
  /** From the lowest values to the highest. */
  classes: ClassShare[];
}

export interface MetricStats {
  tech: Tech;
  metric: MetricName;
  samples: Distribution;
  /** Each bin of road counts once, with the mean of its samples. */
  bins: Distribution;
}

export interface BandStats extends MetricStats {
  band: string;
}

/**
 * The cumulative distribution over bins: `at_or_below_pct[i]` of them are at or below `values[i]`. It has at most 102
 * rising points, the last at 100.
 */
export interface Cdf {
  tech: Tech;
  metric: MetricName;
  band: string;
  bins: number;
  values: number[];
  at_or_below_pct: number[];
}

/** The share of the route on which a metric meets a threshold, which is one of its class edges. */
export interface Coverage {
  tech: Tech;
  metric: MetricName;
  /** `at_least` where higher is better, else `below`. */
  condition: "at_least" | "below";
  threshold: number;
  /** Which part of the technology's route this is. */
  scope: "overall" | "band" | "operator";
  /** Set where `scope` is `band`. */
  band: string | null;
  /** Set where `scope` is `operator`, but for the part whose logs name none. */
  operator: string | null;
  /** The length of road on which the metric was measured. */
  km: number;
  /** The number of squares, about 870 m wide, that this road lies in. They are the interval's independent units. */
  blocks: number;
  share_pct: number;
  /** Null with fewer than 5 squares. */
  low_pct: number | null;
  high_pct: number | null;
}

export type RatedEvent = "call_drop" | "call_failure" | "handover" | "handover_failure";

export interface EventRate {
  kind: RatedEvent;
  band: string;
  events: number;
  /** The distance driven in this band by the logs that record any call or handover. */
  km: number;
  /** Null where `km` is 0. */
  per_km: number | null;
  low_per_km: number | null;
  high_per_km: number | null;
}

export type DiagnosisClass = FaultClass | "fine";

export interface SignatureRate {
  /** Bins with the class's signature. */
  bins: number;
  /**
   * The bins that could have shown the signature: those with a level for `coverage`, all for `fine`, and those with a
   * quality for the other classes.
   */
  tested_bins: number;
  rate_pct: number | null;
  /** Null with fewer than 5 squares. */
  low_pct: number | null;
  high_pct: number | null;
}

export interface DiagnosisRate {
  tech: Tech;
  class: DiagnosisClass;
  /** The rule in words, with the thresholds in force. */
  signature: string;
  zone: SignatureRate;
  /** The control: the same signature outside the zone, where it is no sign of coupling. */
  outside: SignatureRate;
  /** How the two rates compare. It does not allow for other differences between the two areas, so it shows no cause. */
  comparison: "higher_in_zone" | "lower_in_zone" | "no_detectable_difference" | "insufficient_data";
  /** What helps against the class anywhere, in whole sentences. Each finding has its own. */
  remedies: string[];
}

/** A base station that stands within the zone of a line. */
export interface SiteNearLine {
  site: string;
  cells: string[];
  lon: number;
  lat: number;
  line_id: string;
  line_name: string | null;
  distance_m: number;
  /** The nearest tower of that line. */
  tower_id: string;
  tower_distance_m: number;
}

/** What the map draws. It is left out of `report.json`. */
export interface RouteMap {
  /** Rising indices into the network of the lines and spans within about the search radius of the route. */
  lines: number[];
  spans: number[];
  cells: RouteCells;
  /** The pairs of cells between which the route runs, as indices flattened to [from, to, from, to, …]. */
  links: number[];
}

/** The route as at most 20,000 cells of the grid, in columns of `length` entries. Values are means over bins. */
export interface RouteCells {
  length: number;
  /** A point of the route within the cell. */
  lon: number[];
  lat: number[];
  /** The cell's side, which is a quarter as long within twice the zone's reach of a line as elsewhere. */
  size_m: number[];
  samples: number[];
  bins: number[];
  /** Null past the search radius. */
  distance_m: (number | null)[];
  e_v_per_m: (number | null)[];
  b_ut: (number | null)[];
  /** Only the metrics that were measured. LTE and NR share theirs. */
  metrics: Partial<Record<MetricName, (number | null)[]>>;
}
