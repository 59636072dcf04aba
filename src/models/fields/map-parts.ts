import { InputError } from "../../domain/errors.js";
import { conductorAt } from "../../physics/fields/conductor.js";
import type { CrossSection } from "../../physics/fields/cross-section.js";
import { lateralProfile } from "../../physics/fields/profile.js";
import { fieldVectorsInSpace, spansOfRoute } from "../../physics/fields/route.js";
import { type DataRow, type MapPanel, numberColumn, type Panel, type ResultPart, seriesOf } from "../model.js";
import { B_AXIS, B_COLUMN, E_AXIS, E_COLUMN, X_AXIS, X_COLUMN } from "./columns.js";
import { COMPONENT_COLUMNS, quantitiesOf } from "./components.js";
import type { FieldsSpec } from "./spec.js";

const MAX_NODES = 100_000;

/** A plan with no more rows or columns than this is drawn as curves. */
const MAX_CURVES = 6;

const PLAN_AXES = {
  x_m: { label: "Position across the ground, x (m)" },
  y_m: { label: "Position along the ground, y (m)" },
};
const FIELDS = [
  { name: "Magnetic field", column: "b_ut", axis: B_AXIS },
  { name: "Electric field", column: "e_v_per_m", axis: E_AXIS },
] as const;

/** A map of the fields over the cross-section, with no value inside a conductor. */
export function sectionMapPart(section: CrossSection, { x_m, map_height_m }: FieldsSpec): ResultPart {
  if (!map_height_m) return {};
  requireFewNodes(x_m, map_height_m, "map_height_m");
  const rows = map_height_m.flatMap((height_m) =>
    lateralProfile(section, x_m, height_m).map(({ x_m, b_ut, e_v_per_m }) =>
      conductorAt(section.conductors, x_m, height_m) < 0
        ? { x_m, height_m, b_ut, e_v_per_m }
        : { x_m, height_m, b_ut: NaN, e_v_per_m: NaN },
    ),
  );
  const columns = [X_COLUMN, numberColumn("height_m", "m", "Height above ground"), B_COLUMN, E_COLUMN];
  const points = section.conductors.map(({ x_m, height_m }) => ({ x: x_m, y: height_m }));
  return {
    tables: [{ name: "map", description: "E and B over the cross-section", columns, rows }],
    panels: mapPanels(rows, "height_m", "in the cross-section", {
      x: X_AXIS,
      y: { label: "Height (m)" },
      points,
    }),
  };
}

/** A map of the fields over the ground, seen from above. */
export function planPart({ plan, conductors, x_m, probe_height_m }: FieldsSpec): ResultPart {
  if (!plan) return {};
  requireFewNodes(x_m, plan.y_m, "plan.y_m");
  const { towers_m = [], sag_m = 0 } = plan.route ?? {};
  const spans = spansOfRoute(conductors, towers_m, sag_m);
  const rows = plan.y_m.flatMap((y) =>
    x_m.map((x): DataRow => ({
      x_m: x,
      y_m: y,
      ...quantitiesOf(fieldVectorsInSpace(spans, [x, y, probe_height_m], plan.segments)),
    })),
  );
  const columns = [
    numberColumn("x_m", "m", "Position on the ground"),
    numberColumn("y_m", "m", "Position on the ground"),
    B_COLUMN,
    E_COLUMN,
    ...COMPONENT_COLUMNS,
  ];
  const isWithin = (value: number, values: number[]): boolean =>
    value >= Math.min(...values) && value <= Math.max(...values);
  const points = towers_m
    .filter(([x, y]) => isWithin(x, x_m) && isWithin(y, plan.y_m))
    .map(([x, y]) => ({ x, y, label: "Tower" }));
  return {
    tables: [{ name: "plan", description: "E and B over the ground, from sagging spans", columns, rows }],
    panels:
      Math.min(x_m.length, plan.y_m.length) <= MAX_CURVES
        ? curvePanels(rows, x_m.length < plan.y_m.length ? ["y_m", "x_m"] : ["x_m", "y_m"])
        : mapPanels(rows, "y_m", "over the ground", { x: PLAN_AXES.x_m, y: PLAN_AXES.y_m, points }),
    warnings: spans.some((span) => span.sagM < sag_m) ? ["A short span is given a sag of a tenth of its length."] : [],
  };
}

function fieldsIn(rows: readonly DataRow[]): (typeof FIELDS)[number][] {
  return FIELDS.filter(({ column }) => rows.some((row) => row[column] > 0));
}

function mapPanels(
  rows: readonly DataRow[],
  up: string,
  where: string,
  frame: Pick<MapPanel, "x" | "y" | "points">,
): MapPanel[] {
  return fieldsIn(rows).map(({ name, column, axis }) => ({
    kind: "map",
    title: `${name} ${where}`,
    ...frame,
    toScale: true,
    colour: { ...axis, log: true },
    cells: rows.map((row) => ({ x: row.x_m, y: row[up], value: row[column] })),
  }));
}

function curvePanels(rows: readonly DataRow[], [along, held]: (keyof typeof PLAN_AXES)[]): Panel[] {
  return fieldsIn(rows).map(({ name, column, axis }) => ({
    kind: "lines",
    title: `${name} under the sagging spans`,
    x: PLAN_AXES[along],
    y: axis,
    series: [...new Set(rows.map((row) => row[held]))].map((positionM) =>
      seriesOf(
        `At ${held[0]} = ${positionM} m`,
        rows.filter((row) => row[held] === positionM),
        along,
        column,
      ),
    ),
  }));
}

function requireFewNodes(xs: number[], ys: number[], key: string): void {
  if (xs.length * ys.length <= MAX_NODES) return;
  const problem = `makes, with x_m, a map of ${xs.length * ys.length} points`;
  throw new InputError(problem, { key, remedy: `Use at most ${MAX_NODES}.` });
}
