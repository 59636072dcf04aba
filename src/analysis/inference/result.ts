import type { Correlation, DosePoint, MechanismCheck, PlaceboCheck, Split } from "./breakdown-result.js";
import type { Estimate, Subject, Verdict } from "./estimate.js";

export type * from "./breakdown-result.js";
export type * from "./estimate.js";

/**
 * Where an interval comes from. `stretches`: their own scatter, so the verdict is about such lines in general.
 * `placebos`: the same crossings laid elsewhere along the road, so it is about the places that were driven.
 */
export type Basis = "stretches" | "placebos";

/** One of a family of estimates that are tested together. */
export interface Tested extends Subject, Estimate {
  /** Null with no verdict. */
  basis: Basis | null;
  /** The unit of the difference: `dB` for a level in dBm, empty for RxQual. */
  unit: string;
  standard_error: number | null;
  degrees_of_freedom: number | null;
  /** Holm's adjustment over the rows of its family that have a verdict. */
  adjusted_p_value: number | null;
  /** The verdict once that adjustment is made. The headline rests on these. */
  adjusted_verdict: Verdict;
  /** The size of loss that these drives would show four times in five. Positive, whichever way is better. */
  smallest_detectable_loss: number | null;
}

export interface Effect extends Tested {
  /** About how many new places, a stretch apart, would show `design.target_loss_db`. Null unless the unit is dB. */
  more_places_needed: number | null;
  /** The passes that this comes to, if each new place is driven as often as the present ones. */
  more_crossings_needed: number | null;
  /** Change in the metric for a tenfold distance to the serving site, as allowed for. Null without sites. */
  site_slope_per_decade: number | null;
  /** The road on which placebos were laid. Null where the stretches were enough, or there are none. */
  placebo_road_km: number | null;
  /** How much more road away from the lines, on a drive that crosses one, would give a verdict. Null with a verdict. */
  more_road_needed_km: number | null;
}

/** The effect against one reference band. A metric's first row repeats its effect; the others are one family. */
export interface Reach extends Tested {
  /** The `zone_m` of the settings, except in one row whose zone takes in all the ground up to its reference. */
  zone_m: number;
  reference_from_m: number;
  reference_to_m: number;
}

/** A metric of quality in the zone, minus the reference at equal received level. */
export interface QualityEffect extends Tested {
  /** How much the metric changes with each dB of level, away from the lines. Null where that is not known. */
  change_per_level_db: number | null;
}

export type Cause = "fading" | "interference" | "both";

/** The answer over all technologies and metrics, allowing for their number. */
export interface Headline {
  /** `degraded` if any adjusted verdict of `effects` or `reach` is; else `improved` if any of `effects` is. */
  verdict: Verdict;
  /** How many effects had enough data to be tested. */
  metrics_tested: number;
  /** The effect to quote: the surest with that verdict, else the level with the most stretches. Null with no data. */
  lead: Subject | null;
  /** The answer in a few plain sentences. */
  text: string;
  /** The basis of the figure quoted. Null with no verdict. */
  basis: Basis | null;
  /** The lead's row of `reach` where its loss reaches into the usual reference. Quote it in place of the effect. */
  wide_loss: Reach | null;
  /** Null unless the verdict is `degraded` and the drives tell a weaker signal from more noise. */
  cause: Cause | null;
  /** A sentence on the cause. Null unless the verdict is `degraded`. */
  cause_text: string | null;
}

/** What a stretch or one of its crossings adds to an effect, which is the mean of `contrast` weighted by `weight`. */
interface Contribution extends Subject {
  /** Counts from 1 within a technology. */
  stretch: number;
  line_id: string;
  lon: number;
  lat: number;
  contrast: number;
  /** A metric's weights add up to 1. */
  weight: number;
}

export interface CrossingRow extends Contribution {
  log: string;
  /** ISO 8601 in UTC, as are the times of a stretch. */
  time: string | null;
  operator: string | null;
  mode: string | null;
}

export interface StretchRow extends Contribution {
  crossings: number;
  logs: number;
  first_time: string | null;
  last_time: string | null;
}

/** The figures that the method ran with, in metres once the zone's width is applied. */
export interface Design {
  zone_m: number;
  reference_from_m: number;
  reference_to_m: number;
  stretch_m: number;
  min_stretches: number;
  target_loss_db: number;
  /** The median position error of the crossings; null with none. */
  position_error_m: number | null;
}

/** Whether service differs near the lines. Lists are in the order of the table of metrics, technology first. */
export interface Inference {
  design: Design;
  headline: Headline;
  /** One for each technology and metric with data. */
  effects: Effect[];
  reach: Reach[];
  quality_effects: QualityEffect[];
  stretches: StretchRow[];
  crossings: CrossingRow[];
  splits: Split[];
  correlations: Correlation[];
  dose_response: DosePoint[];
  mechanisms: MechanismCheck[];
  placebo_checks: PlaceboCheck[];
  /** Each warning is written in whole sentences. */
  warnings: string[];
}
