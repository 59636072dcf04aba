import { count, flag, real, text, time } from "../../domain/columns.js";
import type { ColumnSpec, View } from "../../domain/table.js";
import type { Inference } from "./result.js";

const msOf = (at: string | null): number | null => (at === null ? null : Date.parse(at));

const SUBJECT = [text("tech", "GSM, UMTS, LTE or NR"), text("metric", "A column of samples")];

const interval = (estimate: string): ColumnSpec[] => [
  real("estimate", estimate),
  real("low", "Lower end of its 95 % interval; NULL with too little data"),
  real("high", "Upper end of that interval"),
  count("stretches", "The lengths of corridor that it rests on"),
];

const ESTIMATE = [
  ...interval("Inside the zone minus the reference on the same drive, in the metric's unit"),
  text("verdict", "degraded, improved, no_detectable_effect or insufficient_data"),
  real("p_value", "Two-sided, for this row alone"),
  count("crossings", "Passes through the zone that had a reference"),
];

const TEST = [
  text("unit", "The unit of the estimate; empty for RxQual"),
  real("standard_error", "Of the estimate"),
  real("degrees_of_freedom", "Of its t interval"),
  real("adjusted_p_value", "Holm's adjustment over the rows that are tested together"),
  text("adjusted_verdict", "The verdict after that adjustment"),
  real("smallest_detectable_loss", "The loss that these drives would show four times in five"),
];

const BASIS = text("basis", "Where the interval comes from: stretches, or placebos along the road");

export const EFFECTS: View<Inference> = {
  name: "effects",
  description: "The zone against its reference, for each technology and metric",
  columns: [
    ...SUBJECT,
    ...ESTIMATE,
    ...TEST,
    count("more_crossings_needed", "The passes that more_places_needed comes to, if driven as often as these"),
    real("site_slope_per_decade", "The change allowed for a tenfold distance to the serving site"),
    BASIS,
    count("more_places_needed", "About how many new places, a stretch apart, would show target_loss_db"),
    real("placebo_road_km", "The road on which placebos were laid, with too few stretches", "km"),
    real("more_road_needed_km", "How much more road away from the lines would give a verdict", "km"),
  ],
  rowsOf: (inference) => inference.effects,
};

export const EFFECT_REACH: View<Inference> = {
  name: "effect_reach",
  description: "The effect against references that start farther from the lines",
  columns: [
    ...SUBJECT,
    real("zone_m", "How far this row's zone reaches", "m"),
    real("reference_from_m", "Where its reference starts", "m"),
    real("reference_to_m", "Where it ends", "m"),
    ...ESTIMATE,
    ...TEST,
    BASIS,
  ],
  rowsOf: (inference) => inference.reach,
};

export const QUALITY_EFFECTS: View<Inference> = {
  name: "quality_effects",
  description: "The effect on each metric of quality at equal received level",
  columns: [
    ...SUBJECT,
    ...ESTIMATE.with(0, real("estimate", "Inside the zone minus the reference at equal received level")),
    ...TEST,
    BASIS,
    real("change_per_level_db", "How the metric changes with each dB of level, away from the lines"),
  ],
  rowsOf: (inference) => inference.quality_effects,
};

const CONTRIBUTION = [
  ...SUBJECT,
  count("stretch", "The stretch's number within its technology"),
  text("line_id", "The nearest line"),
  real("lon", "Longitude of its middle", "°"),
  real("lat", "Latitude of its middle", "°"),
  real("contrast", "The zone minus what the reference predicts, in the metric's unit"),
  real("weight", "Its share of effects.estimate"),
];

export const CROSSINGS: View<Inference> = {
  name: "crossings",
  description: "What each trip through the zone adds to each effect",
  columns: [
    ...CONTRIBUTION,
    text("log", "The log's file name"),
    time("time", "UTC, at its middle"),
    text("operator", "As in samples"),
    text("mode", "idle or dedicated"),
  ],
  rowsOf: (inference) => inference.crossings.map((row) => ({ ...row, time: msOf(row.time) })),
};

export const STRETCHES: View<Inference> = {
  name: "stretches",
  description: "What each stretch adds to each effect",
  columns: [
    ...CONTRIBUTION,
    count("crossings", "Its rows in crossings"),
    count("logs", "How many logs they come from"),
    time("first_time", "UTC, of the first"),
    time("last_time", "UTC, of the last"),
  ],
  rowsOf: (inference) =>
    inference.stretches.map((row) => ({
      ...row,
      first_time: msOf(row.first_time),
      last_time: msOf(row.last_time),
    })),
};

export const SPLITS: View<Inference> = {
  name: "effect_splits",
  description: "The effect within each mode, operator, voltage class, line and scenario",
  columns: [
    ...SUBJECT,
    text("factor", "mode, operator, voltage_class, line, bts_in_zone or sector"),
    text("group_name", "The factor's value"),
    ...ESTIMATE,
    real("adjusted_p_value", "Holm's adjustment over the groups of this factor and metric"),
  ],
  // GROUP is a reserved word of SQL.
  rowsOf: (inference) => inference.splits.map((split) => ({ ...split, group_name: split.group })),
};

export const CORRELATIONS: View<Inference> = {
  name: "correlations",
  description: "Each metric's correlation with distance, the fields and each expected change",
  columns: [
    ...SUBJECT,
    text("against", "distance_m, e_v_per_m, b_ut, or expected_ and a mechanism"),
    text("method", "pearson or spearman"),
    text("basis", "raw, or net of each visit's own level"),
    ...interval("The correlation coefficient"),
    count("points", "The bins used: one from each ring of distance on each sampled visit"),
  ],
  rowsOf: (inference) => inference.correlations,
};

export const DOSE_RESPONSE: View<Inference> = {
  name: "dose_response",
  description: "Each metric by step of distance and of field",
  columns: [
    ...SUBJECT,
    text("against", "The dose: distance_m, e_v_per_m or b_ut"),
    real("dose_from", "Where this step of the dose starts"),
    real("dose_to", "Where the next starts"),
    real("dose_mean", "The mean dose in the step"),
    ...interval("The metric at this dose minus the reference on the same drive"),
  ],
  rowsOf: (inference) => inference.dose_response,
};

const MECHANISM = [
  ...SUBJECT,
  text("mechanism", "corona, gap, shadow or field"),
  flag("fitted", "The expected values come from a constant fitted to these drives"),
];

export const MECHANISMS: View<Inference> = {
  name: "mechanisms",
  description: "Whether each mechanism could explain what was observed",
  columns: [
    ...MECHANISM,
    text("verdict", "consistent, too_small, too_large or not_testable"),
    text("reason", "Why"),
    real("expected", "The expected change inside the zone minus the reference, in the metric's unit"),
    real("fitted_per_ut", "The fitted change in the metric for each µT"),
    real("fitted_low", "Lower end of its 95 % interval"),
    real("fitted_high", "Upper end of that interval"),
  ],
  rowsOf: (inference) => inference.mechanisms,
};

export const MECHANISM_BANDS: View<Inference> = {
  name: "mechanism_bands",
  description: "Observed and expected change for each mechanism, band by band",
  columns: [
    ...MECHANISM,
    text("band", "The distance band"),
    real("distance_mean_m", "The mean distance in the band", "m"),
    real("expected", "The expected change in the band minus the reference"),
    ...interval("The observed change in the band minus the reference on the same drive"),
  ],
  rowsOf: (inference) =>
    inference.mechanisms.flatMap(({ tech, metric, mechanism, fitted, bands }) =>
      bands.map((band) => ({ tech, metric, mechanism, fitted, ...band })),
    ),
};

export const PLACEBOS: View<Inference> = {
  name: "placebos",
  description: "The estimate of effects for the lines shifted sideways",
  columns: [...SUBJECT, real("shift_m", "How far the lines were moved sideways", "m"), ...ESTIMATE],
  rowsOf: (inference) =>
    inference.placebo_checks.flatMap(({ tech, metric, placebos }) =>
      placebos.map((placebo) => ({ tech, metric, ...placebo })),
    ),
};
