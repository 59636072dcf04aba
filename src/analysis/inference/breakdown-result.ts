import type { Mechanism } from "../../domain/mechanisms.js";
import type { Difference, Estimate, Subject } from "./estimate.js";

/** `bts_in_zone` and `sector` need the table of sites. */
export type SplitFactor = "mode" | "operator" | "voltage_class" | "line" | "bts_in_zone" | "sector";

/** An effect within one group of crossings. */
export interface Split extends Subject, Estimate {
  factor: SplitFactor;
  /** A mode, operator, class or line id; `yes` or `no` for `bts_in_zone`; `facing` or `other` for `sector`. */
  group: string;
  /** Holm's adjustment over the groups of this factor and metric. */
  adjusted_p_value: number | null;
}

/** A metric's correlation with a dose or an expected change. There is none where either side does not vary. */
export interface Correlation extends Subject {
  /** A column of `samples`; or `expected_MECHANISM`, that mechanism's expected change in this metric. */
  against: "distance_m" | "e_v_per_m" | "b_ut" | `expected_${Mechanism}`;
  method: "pearson" | "spearman";
  /** `net` takes each visit's own mean out of both sides. */
  basis: "raw" | "net";
  estimate: number;
  /** The 95 % interval, from leaving out one stretch at a time; null with too few stretches. */
  low: number | null;
  high: number | null;
  stretches: number;
  /** The bins used: one from each ring of distance on each sampled visit to a stretch. */
  points: number;
}

/** One step of a dose-response curve: the metric at this dose minus the reference on the same drive. */
export interface DosePoint extends Subject, Difference {
  against: "distance_m" | "e_v_per_m" | "b_ut";
  /** The half-open range of the dose, in the unit of `against`. */
  dose_from: number;
  dose_to: number;
  /** The mean dose in the step, which is where to plot it. */
  dose_mean: number;
}

/**
 * `too_small`: a loss was found, and the mechanism falls short of it. `too_large`: it predicts more loss than the
 * drives allow. `not_testable`: no prediction, too little data, or a prediction too slight for these drives to see.
 */
export type MechanismVerdict = "consistent" | "too_small" | "too_large" | "not_testable";

/** Observed and expected in one distance band, both as differences from the reference. */
export interface MechanismBand extends Difference {
  band: string;
  distance_mean_m: number;
  expected: number | null;
}

export interface MechanismCheck extends Subject {
  mechanism: Mechanism;
  verdict: MechanismVerdict;
  /** The reason for the verdict, in a sentence. */
  reason: string;
  /** The expected change inside the zone minus the reference, to set beside the effect's estimate. */
  expected: number | null;
  /** The expected values come from a constant fitted to these same drives, so only their shape is a test. */
  fitted: boolean;
  /** That constant, as change in the metric for each µT, with its 95 % interval. Null unless fitted. */
  fitted_per_ut: number | null;
  fitted_low: number | null;
  fitted_high: number | null;
  /** Empty where the mechanism predicts nothing for this metric. */
  bands: MechanismBand[];
}

export interface Placebo extends Estimate {
  /** How far the lines were moved sideways; the sign tells the two sides apart. */
  shift_m: number;
}

/** The same estimate where there is no line. */
export interface PlaceboCheck extends Subject {
  /** The real lines' estimate. */
  estimate: number | null;
  /** One estimate for each shift, in rising order of `shift_m`. */
  placebos: Placebo[];
  /** How many placebos had enough data for a verdict. The next three figures count only these. */
  tested: number;
  /** How many lie at least as far from zero as the real estimate. */
  as_large: number | null;
  /** (as_large + 1) / (tested + 1). */
  rank_p_value: number | null;
  /** How many were called degraded or improved. About one in twenty is expected. */
  false_alarms: number;
}
