import type { MetricName, Tech } from "../../domain/metrics.js";

/**
 * How well the network served the drives, with or without power lines. Shares are in per cent, intervals are at 95 %,
 * and times are ISO 8601 in UTC.
 */
export interface Service {
  /** Scope `all` always has a row for each indicator. The other scopes have rows only where they have counts. */
  kpis: Kpi[];
  /** In the order of the settings. */
  targets: TargetResult[];
  /** The worst first. */
  cells: ServingCell[];
  /** The longest first. At most 1,000; `weak_spot_totals` counts them all. */
  weak_spots: WeakSpot[];
  weak_spot_totals: { count: number; km: number };
  /** Empty unless several operators drove the same road. */
  operators: OperatorFigures[];
  /** The latest lost calls, 1,000 at most, in order of time. */
  lost_calls: LostCall[];
}

export const KPI_NAMES = [
  "call_setup_success_pct",
  "call_drop_pct",
  "call_setup_time_s",
  "handover_success_pct",
] as const;
export type KpiName = (typeof KPI_NAMES)[number];

/** A figure and its interval. Each is null where there is too little to give it. */
export interface Measured {
  value: number | null;
  low: number | null;
  high: number | null;
}

export interface Kpi extends Measured {
  /** `zone` and `outside` divide what has a position, and are given only where there are lines. */
  scope: "all" | "operator" | "zone" | "outside";
  /** Set where `scope` is `operator`, but for the part whose logs name none. */
  operator: string | null;
  kpi: KpiName;
  /** Calls connected, calls dropped or handovers completed. Null for the setup time, which is a mean. */
  count: number | null;
  /** Calls attempted, calls connected, calls timed or handovers tried. */
  total: number;
  /** The calls or handovers still under way when the log ended, which are not in `total`. */
  cut_off: number;
  /** The log holds only the start or only the outcome, so these are not in `total` either. */
  unmatched: number;
}

export type TargetVerdict = "met" | "missed" | "undecided";

/** `value` is the indicator, or for a metric the share of the road that meets its threshold. */
export interface TargetResult extends Measured {
  name: string;
  /** `met` or `missed` only where the whole interval lies on that side of the limit. */
  verdict: TargetVerdict;
  /** The obligation in words. */
  requirement: string;
  /** How `value` must compare with `required`. */
  condition: "at_least" | "at_most";
  required: number;
  /** The unit of `value`, `low`, `high` and `required`. */
  unit: string;
  kpi: KpiName | null;
  metric: MetricName | null;
  operator: string | null;
  tech: Tech | null;
  /** The calls or handovers behind an indicator. */
  total: number | null;
  /** The road behind a metric. */
  km: number | null;
  /** Why the verdict is `undecided`, as a sentence. */
  reason: string | null;
}

/** The technology's received level and its measure of quality, as means over bins. */
export interface RadioMeans {
  level_dbm: number | null;
  quality_metric: MetricName | null;
  quality: number | null;
}

export interface ServingCell extends RadioMeans {
  /** The first in the list has rank 1. */
  rank: number;
  cell: string;
  operator: string | null;
  tech: Tech;
  samples: number;
  km: number;
  /** The part of `km` with a weak level or bad quality. */
  poor_km: number;
  /** Null where no log with this cell records calls. */
  drops: number | null;
  failed_calls: number | null;
  /** Logged handovers out of this cell. Null where no log with this cell records calls or handovers. */
  handovers: number | null;
  failed_handovers: number | null;
  /** How often the samples go on from this cell to another, in a call or not. */
  cell_changes: number;
  /** The cell changes that came back to this cell within 10 s. */
  ping_pongs: number;
  /** The share of `km` within the zone. Null with no lines. */
  zone_pct: number | null;
  /** The cell's site, from the table of sites. */
  site: string | null;
  mean_distance_m: number | null;
  /** The farthest from its site that it served. */
  reach_m: number | null;
}

/** An unbroken length of road on which most passes found a fault. The means are of those passes. */
export interface WeakSpot extends RadioMeans {
  /** The first in the list has rank 1. */
  rank: number;
  kind: "weak_level" | "bad_quality" | "both";
  operator: string | null;
  tech: Tech;
  length_m: number;
  /** The passes that could have shown the fault, and those that did. Each is the median along the spot. */
  passes: number;
  affected_passes: number;
  /** The cell that served most of it. */
  cell: string | null;
  /** The middle of the weak spot. */
  lon: number;
  lat: number;
  start_lon: number;
  start_lat: number;
  end_lon: number;
  end_lat: number;
  /** The line that comes nearest to any part of it. Null past the search radius. */
  line_id: string | null;
  distance_m: number | null;
  /** The latest pass that found the fault at its middle. */
  log: string;
  time: string;
}

/** One operator on the road that all the operators in its comparison drove. */
export interface OperatorFigures extends RadioMeans {
  operator: string;
  /** Null for the comparison over all technologies together, which has no means. */
  tech: Tech | null;
  /** The common road, each length counted once. */
  km: number;
  /** The part of it on which they all measured quality too. The figures of quality are of this part. */
  quality_km: number;
  /** The share of the road on which the level is not weak. */
  good_level_pct: number | null;
  good_level_low_pct: number | null;
  good_level_high_pct: number | null;
  /** The share on which the quality is not bad. */
  good_quality_pct: number | null;
  good_quality_low_pct: number | null;
  good_quality_high_pct: number | null;
  /** The share on which this operator's level is the strongest. */
  strongest_pct: number | null;
}

/** A call that dropped, or that was never set up. */
export interface LostCall {
  kind: "dropped" | "failed";
  log: string;
  source_line: number;
  time: string;
  lon: number | null;
  lat: number | null;
  operator: string | null;
  tech: Tech | null;
  cell: string | null;
  distance_m: number | null;
}
