import type { ColumnSpec, ColumnType } from "../../domain/table.js";

function column(name: string, type: ColumnType, description: string, unit?: string): ColumnSpec {
  return { name, type, ...(unit && { unit }), description };
}

const SUBJECT = [column("tech", "text", "GSM, UMTS, LTE or NR"), column("metric", "text", "A column of samples")];

const interval = (estimate: string): ColumnSpec[] => [
  column("estimate", "double", estimate),
  column("low", "double", "Lower end of its 95 % interval; NULL with too little data"),
  column("high", "double", "Upper end of that interval"),
  column("stretches", "integer", "The lengths of corridor that it rests on"),
];

const ESTIMATE = [
  ...interval("Inside the zone minus the reference on the same drive, in the metric's unit"),
  column("verdict", "text", "degraded, improved, no_detectable_effect or insufficient_data"),
  column("p_value", "double", "Two-sided, for this row alone"),
  column("crossings", "integer", "Passes through the zone that had a reference"),
];

const TEST = [
  column("unit", "text", "The unit of the estimate; empty for RxQual"),
  column("standard_error", "double", "Of the estimate"),
  column("degrees_of_freedom", "double", "Of its t interval"),
  column("adjusted_p_value", "double", "Holm's adjustment over the rows that are tested together"),
  column("adjusted_verdict", "text", "The verdict after that adjustment"),
  column("smallest_detectable_loss", "double", "The loss that these drives would show four times in five"),
];

const BASIS = column("basis", "text", "Where the interval comes from: stretches, or placebos along the road");

export const EFFECTS = [
  ...SUBJECT,
  ...ESTIMATE,
  ...TEST,
  column(
    "more_crossings_needed",
    "integer",
    "The passes that more_places_needed comes to, if driven as often as these",
  ),
  column("site_slope_per_decade", "double", "The change allowed for a tenfold distance to the serving site"),
  BASIS,
  column("more_places_needed", "integer", "About how many new places, a stretch apart, would show target_loss_db"),
  column("placebo_road_km", "double", "The road on which placebos were laid, with too few stretches", "km"),
  column("more_road_needed_km", "double", "How much more road away from the lines would give a verdict", "km"),
];

export const EFFECT_REACH = [
  ...SUBJECT,
  column("zone_m", "double", "How far this row's zone reaches", "m"),
  column("reference_from_m", "double", "Where its reference starts", "m"),
  column("reference_to_m", "double", "Where it ends", "m"),
  ...ESTIMATE,
  ...TEST,
  BASIS,
];

export const QUALITY_EFFECTS = [
  ...SUBJECT,
  ...ESTIMATE.with(0, column("estimate", "double", "Inside the zone minus the reference at equal received level")),
  ...TEST,
  BASIS,
  column("change_per_level_db", "double", "How the metric changes with each dB of level, away from the lines"),
];

const CONTRIBUTION = [
  ...SUBJECT,
  column("stretch", "integer", "The stretch's number within its technology"),
  column("line_id", "text", "The nearest line"),
  column("lon", "double", "Longitude of its middle", "°"),
  column("lat", "double", "Latitude of its middle", "°"),
  column("contrast", "double", "The zone minus what the reference predicts, in the metric's unit"),
  column("weight", "double", "Its share of effects.estimate"),
];

export const CROSSINGS = [
  ...CONTRIBUTION,
  column("log", "text", "The log's file name"),
  column("time", "time", "UTC, at its middle"),
  column("operator", "text", "As in samples"),
  column("mode", "text", "idle or dedicated"),
];

export const STRETCHES = [
  ...CONTRIBUTION,
  column("crossings", "integer", "Its rows in crossings"),
  column("logs", "integer", "How many logs they come from"),
  column("first_time", "time", "UTC, of the first"),
  column("last_time", "time", "UTC, of the last"),
];

export const SPLITS = [
  ...SUBJECT,
  column("factor", "text", "mode, operator, voltage_class, line, bts_in_zone or sector"),
  column("group_name", "text", "The factor's value"),
  ...ESTIMATE,
  column("adjusted_p_value", "double", "Holm's adjustment over the groups of this factor and metric"),
];

export const CORRELATIONS = [
  ...SUBJECT,
  column("against", "text", "distance_m, e_v_per_m, b_ut, or expected_ and a mechanism"),
  column("method", "text", "pearson or spearman"),
  column("basis", "text", "raw, or net of each visit's own level"),
  ...interval("The correlation coefficient"),
  column("points", "integer", "The bins used: one from each ring of distance on each sampled visit"),
];

export const DOSE_RESPONSE = [
  ...SUBJECT,
  column("against", "text", "The dose: distance_m, e_v_per_m or b_ut"),
  column("dose_from", "double", "Where this step of the dose starts"),
  column("dose_to", "double", "Where the next starts"),
  column("dose_mean", "double", "The mean dose in the step"),
  ...interval("The metric at this dose minus the reference on the same drive"),
];

const MECHANISM = [
  ...SUBJECT,
  column("mechanism", "text", "corona, gap, shadow or field"),
  column("fitted", "boolean", "The expected values come from a constant fitted to these drives"),
];

export const MECHANISMS = [
  ...MECHANISM,
  column("verdict", "text", "consistent, too_small, too_large or not_testable"),
  column("reason", "text", "Why"),
  column("expected", "double", "The expected change inside the zone minus the reference, in the metric's unit"),
  column("fitted_per_ut", "double", "The fitted change in the metric for each µT"),
  column("fitted_low", "double", "Lower end of its 95 % interval"),
  column("fitted_high", "double", "Upper end of that interval"),
];

export const MECHANISM_BANDS = [
  ...MECHANISM,
  column("band", "text", "The distance band"),
  column("distance_mean_m", "double", "The mean distance in the band", "m"),
  column("expected", "double", "The expected change in the band minus the reference"),
  ...interval("The observed change in the band minus the reference on the same drive"),
];

export const PLACEBOS = [
  ...SUBJECT,
  column("shift_m", "double", "How far the lines were moved sideways", "m"),
  ...ESTIMATE,
];
