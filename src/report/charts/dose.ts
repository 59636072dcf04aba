import { dot, line, type Markish, type PlotOptions, rectX, ruleX, ruleY, text } from "@observablehq/plot";
import type { Design, DosePoint, MechanismCheck } from "../../analysis/inference/result.js";
import type { Metric } from "../../domain/metrics.js";
import type { Markup } from "../markup.js";
import { INK, MECHANISM_COLOURS, MUTED, ZONE } from "../palette.js";
import { drawChart, footAxis, sideAxis, tick } from "./frame.js";

/** A metric's chart and the fields beneath it share these margins, so that their distances line up. */
const MARGIN_LEFT_PX = 40;
const DISTANCE = "Distance to the nearest line (m), square-root scale";
const FIELD_COLOURS = { e: "#7a0177", b: "#2a788e" };

/** Every chart of the section spans these distances. */
export interface DistanceAxis {
  design: Design;
  maxM: number;
}

export interface FieldPoint {
  distanceM: number;
  eVPerM: number | null;
  bUt: number | null;
}

/** A square-root scale gives the zone room beside distances ten times as great. */
function distanceScale({ maxM }: DistanceAxis): PlotOptions["x"] {
  const ticks = [0, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000].filter(
    (m) => m === 0 || (m >= maxM / 30 && m <= maxM),
  );
  return { type: "sqrt", domain: [0, maxM], ticks };
}

function zoneShade({ zone_m }: Design): Markish {
  return rectX([zone_m], { x1: 0, x2: zone_m, fill: ZONE, fillOpacity: 0.16 });
}

/** A hollow dot has too few stretches for an interval. */
function observedMarks(points: DosePoint[]): Markish[] {
  return [
    ruleY([0], { stroke: MUTED, strokeDasharray: "3 3" }),
    ruleX(points, { x: "dose_mean", y1: "low", y2: "high", stroke: INK, strokeWidth: 1.3 }),
    dot(points, { x: "dose_mean", y: "estimate", r: 2.6, stroke: INK, fill: (p) => (p.low === null ? "white" : INK) }),
  ];
}

function differenceAxis(metric: Metric): PlotOptions["y"] {
  return { ...sideAxis(`${metric.label} minus reference (${metric.change.unit})`), insetTop: 16, insetBottom: 6 };
}

/** Draws what was observed at each distance, over what the mechanisms in `checks` expect there. */
export function distanceChart(
  points: DosePoint[],
  checks: MechanismCheck[],
  metric: Metric,
  axis: DistanceAxis,
): Markup {
  const { design, maxM } = axis;
  const expected = checks.flatMap(({ mechanism, bands }) =>
    bands
      .filter((band) => band.distance_mean_m <= maxM)
      .map((band) => ({ x: band.distance_mean_m, y: band.expected, colour: MECHANISM_COLOURS[mechanism] })),
  );
  const regions = [
    { x: design.zone_m / 4, name: "zone" },
    { x: Math.sqrt(design.reference_from_m * Math.min(maxM, design.reference_to_m)), name: "reference" },
  ];
  return drawChart(`${metric.label} against distance`, {
    height: 180,
    marginLeft: MARGIN_LEFT_PX,
    marginBottom: 4,
    x: { ...distanceScale(axis), axis: null },
    y: differenceAxis(metric),
    color: { type: "identity" },
    marks: [
      zoneShade(design),
      rectX([0], { x1: design.reference_from_m, x2: Math.min(maxM, design.reference_to_m), fillOpacity: 0.045 }),
      text(regions, { x: "x", text: "name", frameAnchor: "top", dy: 3, fill: MUTED }),
      expected.length > 0 ? line(expected, { x: "x", y: "y", stroke: "colour", strokeWidth: 2 }) : null,
      ...observedMarks(points),
    ],
  });
}

/** Draws E and B on one logarithmic scale, to stand beneath a `distanceChart`. It carries the axis of both. */
export function fieldProfileChart(profile: FieldPoint[], axis: DistanceAxis): Markup {
  const { design, maxM } = axis;
  const curves = [
    { name: "E (V/m)", colour: FIELD_COLOURS.e, valueOf: (point: FieldPoint) => point.eVPerM },
    { name: "B (µT)", colour: FIELD_COLOURS.b, valueOf: (point: FieldPoint) => point.bUt },
  ].map(({ name, colour, valueOf }) =>
    profile
      .filter((point) => point.distanceM <= maxM && (valueOf(point) ?? 0) > 0)
      .map((point) => ({ x: point.distanceM, y: valueOf(point)!, name, colour })),
  );
  const points = curves.flat();
  const exponents = points.length > 0 ? points.map(({ y }) => Math.log10(y)) : [0];
  const lowest = Math.floor(Math.min(...exponents));
  const highest = Math.max(lowest + 2, Math.ceil(Math.max(...exponents)));
  const ticks = Array.from({ length: (highest - lowest) / 2 + 1 }, (_, index) => Number(`1e${lowest + 2 * index}`));
  const ends = curves.flatMap((curve) => curve.slice(-1));
  return drawChart("Computed electric and magnetic fields against distance", {
    height: 140,
    marginTop: 24,
    marginLeft: MARGIN_LEFT_PX,
    x: { ...footAxis(DISTANCE), ...distanceScale(axis) },
    y: { ...sideAxis("Computed fields, log scale"), type: "log", domain: [ticks[0], 10 ** highest], ticks },
    color: { type: "identity" },
    marks: [
      zoneShade(design),
      line(points, { x: "x", y: "y", stroke: "colour", curve: "monotone-x" }),
      text(ends, { x: "x", y: "y", text: "name", fill: "colour", textAnchor: "start", dx: 4 }),
    ],
  });
}

/** Draws what was observed at each strength of a field. `field` names it, with its unit. */
export function fieldDoseChart(points: DosePoint[], metric: Metric, field: string): Markup {
  const exponents = points.map(({ dose_mean }) => Math.log10(dose_mean));
  const lowest = Math.floor(Math.min(...exponents));
  const decades = Math.max(1, Math.ceil(Math.max(...exponents)) - lowest);
  const ticks = Array.from({ length: decades + 1 }, (_, index) => Number(`1e${lowest + index}`));
  return drawChart(`${metric.label} against ${field}`, {
    height: 190,
    marginLeft: MARGIN_LEFT_PX,
    marginRight: 20,
    x: { ...footAxis(`${field}, log scale`), type: "log", domain: [ticks[0], ticks[decades]], ticks, tickFormat: tick },
    y: differenceAxis(metric),
    color: { type: "identity" },
    marks: observedMarks(points),
  });
}
