import { count, real, text, time } from "../../domain/columns.js";
import type { ColumnSpec, View } from "../../domain/table.js";
import type { Description } from "../description/result.js";
import { KPI_NAMES } from "./result.js";

const OPERATOR = text("operator", "The operator's name, or MCC-MNC");
const TECH = text("tech", "GSM, UMTS, LTE or NR");
const TIME = time("time", "UTC");
const INTERVAL = [real("low", "Lower end of its 95 % interval"), real("high", "Upper end of its 95 % interval")];
const RADIO_MEANS = [
  real("level_dbm", "Mean RxLev, RSCP or RSRP", "dBm"),
  text("quality_metric", "The column of samples that quality is the mean of"),
  real("quality", "Mean quality, in that metric's unit"),
];

const position = (prefix: string, what: string): ColumnSpec[] => [
  real(`${prefix}lon`, `Longitude of ${what}, WGS 84`, "°"),
  real(`${prefix}lat`, `Latitude of ${what}, WGS 84`, "°"),
];

const share = (name: string, description: string): ColumnSpec[] => [
  real(`${name}_pct`, description, "%"),
  real(`${name}_low_pct`, "Lower end of its 95 % interval", "%"),
  real(`${name}_high_pct`, "Upper end of its 95 % interval", "%"),
];

const withTimeMs = (row: { time: string }): object => ({ ...row, time: Date.parse(row.time) });

export const KPIS: View<Description> = {
  name: "kpis",
  description: "Call setup, drops and handovers",
  columns: [
    text("scope", "all, operator, zone or outside"),
    text("operator", "Set where the scope is operator, unless the logs name none"),
    text("kpi", KPI_NAMES.join(", ")),
    real("value", "In per cent, or in seconds for the mean setup time"),
    ...INTERVAL,
    count("count", "Calls connected, calls dropped or handovers completed"),
    count("total", "Out of these calls attempted, calls connected or handovers tried; or the setups timed"),
    count("cut_off", "Still under way when the log ended; not in total"),
    count("unmatched", "With only its start or only its outcome in the log; not in total"),
  ],
  rowsOf: ({ service }) => service.kpis,
};

export const TARGETS: View<Description> = {
  name: "targets",
  description: "The obligations of the pipeline file, and whether each is met",
  columns: [
    text("name", "As in the pipeline file"),
    real("value", "The indicator, or the share of the road that meets the metric's threshold"),
    ...INTERVAL,
    text("verdict", "met or missed where the whole interval is on one side of the limit, else undecided"),
    text("requirement", "The obligation in words"),
    text("condition", "at_least or at_most"),
    real("required", "What the value is held to"),
    text("unit", "Of the value, its interval and what is required"),
    text("kpi", "The indicator, if it is on one"),
    text("metric", "The column of samples, if it is on one"),
    text("operator", "The operator that it is limited to"),
    text("tech", "The technology that it is limited to"),
    count("total", "The calls or handovers behind an indicator"),
    real("km", "The road behind a metric", "km"),
    text("reason", "Why it is undecided"),
  ],
  rowsOf: ({ service }) => service.targets,
};

export const CELLS: View<Description> = {
  name: "cells",
  description: "Each serving cell, the worst first",
  columns: [
    count("rank", "From 1: by calls lost, then by poor_km"),
    text("cell", "As in samples"),
    OPERATOR,
    TECH,
    count("samples", "Samples that name it, with a position or not"),
    real("km", "The distance that it served", "km"),
    real("poor_km", "The part of that with a weak level or bad quality", "km"),
    ...RADIO_MEANS,
    count("drops", "Calls that dropped on it; NULL where its logs record no calls"),
    count("failed_calls", "Calls that were not set up on it"),
    count("handovers", "Logged handovers out of it; NULL where its logs record no calls or handovers"),
    count("failed_handovers", "Logged handovers out of it that failed"),
    count("cell_changes", "How often the samples go on to another cell of its technology, in a call or not"),
    count("ping_pongs", "Those changes that came back to it within 10 s"),
    real("zone_pct", "The share of its distance that lies in the zone; NULL with no lines", "%"),
    text("site", "Its site in the table of sites"),
    real("mean_distance_m", "The mean distance from that site at which it served", "m"),
    real("reach_m", "The farthest from that site that it served", "m"),
  ],
  rowsOf: ({ service }) => service.cells,
};

export const WEAK_SPOTS: View<Description> = {
  name: "weak_spots",
  description: "Unbroken lengths of road on which most passes found a weak level or bad quality, the longest first",
  columns: [
    count("rank", "From 1"),
    text("kind", "weak_level, bad_quality or both"),
    OPERATOR,
    TECH,
    real("length_m", "Its length along the road, to within about 50 m", "m"),
    count("passes", "Passes that could have shown the fault: the median along it"),
    count("affected_passes", "Passes that showed it"),
    text("cell", "The cell that served most of it"),
    ...RADIO_MEANS,
    ...position("", "its middle"),
    ...position("start_", "one end"),
    ...position("end_", "the other end"),
    text("line_id", "The line that comes nearest to any part of it, within the search radius"),
    real("distance_m", "How near that line comes", "m"),
    text("log", "The log of the latest pass that found the fault at its middle"),
    TIME,
  ],
  rowsOf: ({ service }) => service.weak_spots.map(withTimeMs),
};

export const OPERATORS: View<Description> = {
  name: "operators",
  description: "Operators side by side, on the roads that all of them drove",
  columns: [
    OPERATOR,
    text("tech", "The technology compared; NULL for all together"),
    real("km", "The common road, each length counted once", "km"),
    real("quality_km", "The part of it on which they all measured quality, which the figures of quality are of", "km"),
    ...RADIO_MEANS,
    ...share("good_level", "The share of the road on which the level is not weak"),
    ...share("good_quality", "The share on which the quality is not bad"),
    real("strongest_pct", "The share on which this operator's level is the strongest", "%"),
  ],
  rowsOf: ({ service }) => service.operators,
};

export const LOST_CALLS: View<Description> = {
  name: "lost_calls",
  description: "The latest 1,000 calls that dropped or were not set up",
  columns: [
    text("kind", "dropped or failed"),
    text("log", "The log's file name"),
    count("source_line", "The line of that file, from 1"),
    TIME,
    ...position("", "the place"),
    OPERATOR,
    TECH,
    text("cell", "The cell that served just before"),
    real("distance_m", "Distance to the nearest line within the search radius", "m"),
  ],
  rowsOf: ({ service }) => service.lost_calls.map(withTimeMs),
};
