import type { RouteCells } from "../../analysis/description/result.js";
import { intervalOf } from "../../domain/bands.js";
import { METRICS } from "../../domain/metrics.js";
import type { ColumnSpec, Table } from "../../domain/table.js";
import type { Scale } from "../scales.js";
import { type Layer, layerOf, type LonLatText, type StyledLayer, vectorOf } from "./layer.js";

/** Makes a layer of points from a table that has `lon` and `lat`. */
export function pointLayer(table: Table): Layer<LonLatText> {
  const columns = table.columns.filter(({ name }) => name !== "lon" && name !== "lat");
  const lonLats = (table.rows as { lon: number; lat: number }[]).map(({ lon, lat }) => `${lon},${lat}`);
  return layerOf({ ...table, columns }, lonLats);
}

const CELL_COLUMNS = [
  { name: "size_m", type: "double", unit: "m", description: "The side of the square" },
  { name: "samples", type: "integer", description: "Samples in it" },
  { name: "bins", type: "integer", description: "Bins of road in it" },
  { name: "distance_m", type: "double", unit: "m", description: "Mean distance to the nearest line" },
  { name: "e_v_per_m", type: "double", unit: "V/m", description: "Mean computed electric field" },
  { name: "b_ut", type: "double", unit: "µT", description: "Mean computed magnetic flux density" },
] as const;

export function binsLayer(cells: RouteCells): Layer<LonLatText> {
  const metrics = METRICS.filter(({ name }) => cells.metrics[name]);
  const columns: ColumnSpec[] = [
    ...CELL_COLUMNS,
    ...metrics.map(({ name, label, unit }): ColumnSpec => ({
      name,
      type: "double",
      unit,
      description: `Mean ${label}`,
    })),
  ];
  const vectors = [...CELL_COLUMNS.map(({ name }) => cells[name]), ...metrics.map(({ name }) => cells.metrics[name]!)];
  const description = "The route's bins, averaged over squares of ground; each point lies on the route in its square";
  return { name: "bins", description, columns, vectors, shapes: cells.lon.map((lon, at) => `${lon},${cells.lat[at]}`) };
}

/** A layer of points as one feature for each class of a scale: Google Earth labours over thousands of placemarks. */
export function classedLayer(layer: Layer<LonLatText>, scale: Scale, visible: boolean): StyledLayer {
  const clouds = scale.classes.map((style) => ({ ...style, points: [] as LonLatText[] }));
  vectorOf(layer, scale.name).forEach((value, index) => {
    if (typeof value === "number") clouds[intervalOf(value, scale.edges)].points.push(layer.shapes[index]);
  });
  const filled = clouds.filter(({ points }) => points.length > 0);
  return {
    name: `${layer.name}_${scale.name}`,
    description: `${scale.title}. ${layer.description}`,
    columns: [
      { name: "class", type: "text", description: "The class, with its range" },
      { name: "points", type: "integer", description: "Points in it" },
    ],
    vectors: [filled.map(({ name }) => `${scale.title}: ${name}`), filled.map(({ points }) => points.length)],
    shapes: filled.map(({ points }) => points),
    colours: filled.map(({ colour }) => colour),
    labels: filled.map(({ name }) => name),
    visible,
  };
}
