import type { RouteCells } from "../analysis/description/result.js";
import type { AnalysisSettings } from "../analysis/settings.js";
import { METRICS, type MetricName } from "../domain/metrics.js";
import { classRange, titled } from "./format.js";
import { classColours, fieldColours, LEVEL_STEP_COLOURS } from "./palette.js";

/** How a quantity is coloured on a map: class i holds `edges[i - 1] <= value < edges[i]`. */
export interface Scale<Name extends string = string> {
  /** The column that it colours. */
  name: Name;
  label: string;
  unit: string;
  title: string;
  edges: number[];
  classes: { name: string; colour: string }[];
}

function fieldScale(name: "e_v_per_m" | "b_ut", label: string, unit: string, edges: number[]): Scale<typeof name> {
  const classes = fieldColours(edges.length + 1).map((colour, index) => {
    return { name: classRange(edges[index - 1], edges[index]), colour };
  });
  return { name, label, unit, title: titled({ label, unit }), edges, classes };
}

export const FIELD_SCALES = [
  fieldScale("e_v_per_m", "E field", "V/m", [10, 50, 250, 1000]),
  fieldScale("b_ut", "B field", "µT", [0.1, 0.3, 1, 3]),
];

const LEVEL_STEP_DB = 10;

/** A level in steps of 10 dB from its lowest class up. Its classes alone would give a well-served town one colour. */
export function inSteps(scale: Scale<MetricName>): Scale<MetricName> {
  const edges = LEVEL_STEP_COLOURS.slice(1).map((_, step) => scale.edges[0] + step * LEVEL_STEP_DB);
  const classes = LEVEL_STEP_COLOURS.map((colour, step) => ({
    name: classRange(edges[step - 1], edges[step]),
    colour,
  }));
  return { ...scale, edges, classes };
}

/** One for each metric that the route holds, by the classes of the settings. */
export function metricScales(cells: RouteCells, settings: AnalysisSettings): Scale<MetricName>[] {
  return METRICS.filter(({ name }) => cells.metrics[name]).map((metric) => {
    const { edges, names } = settings.classes[metric.name];
    const classes = classColours(metric, names.length).map((colour, index) => {
      return { name: `${names[index]} (${classRange(edges[index - 1], edges[index])})`, colour };
    });
    return { name: metric.name, label: metric.label, unit: metric.unit, title: titled(metric), edges, classes };
  });
}
