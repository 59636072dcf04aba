import type { MetricName, Tech } from "../../domain/metrics.js";

/** `degraded` and `improved` follow the metric's `better`: a rise in RxQual is `degraded`. */
export type Verdict = "degraded" | "improved" | "no_detectable_effect" | "insufficient_data";

export interface Subject {
  tech: Tech;
  metric: MetricName;
}

/** A difference from the reference band, in the metric's unit, with its 95 % interval. */
export interface Difference {
  /** Null where no drive measured both this ground and the reference. */
  estimate: number | null;
  /** The interval is null with too few stretches. */
  low: number | null;
  high: number | null;
  /** The lengths of corridor that the figure rests on. */
  stretches: number;
}

/** Inside the zone minus the reference on the same drive. */
export interface Estimate extends Difference {
  verdict: Verdict;
  /** Two-sided, for this figure alone. */
  p_value: number | null;
  /** Passes through the zone that had a reference. A long run beside a line counts once for each half stretch. */
  crossings: number;
}
