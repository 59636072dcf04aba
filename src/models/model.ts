import type { z } from "zod";
import { InputError } from "../domain/errors.js";
import type { ColumnSpec, Table } from "../domain/table.js";

/**
 * A physics model as `driveline model NAME SPEC` runs it.
 *
 * Refuse an impossible spec in the schema where you can (`superRefine` with a `path`), which also gives the user the
 * line. Otherwise throw an `InputError` with its `key` from `run`; the caller adds the file.
 */
export interface Model<Spec = unknown> {
  name: string;
  /** One line, with no full stop. */
  summary: string;
  /** A `z.strictObject` whose snake_case keys are each described. */
  spec: z.ZodType<Spec>;
  /** The CSV files that this spec names. The caller reads them, since physics touches no files. */
  files?(spec: Spec): DataFile[];
  /** Pure: the same spec and data give the same result. Figures are left unrounded. */
  run(spec: Spec, data: ModelData): ModelResult;
}

/** A CSV file of numbers with a header row. */
export interface DataFile {
  /** The spec key that names it, such as `readings_csv`. Its rows are passed to `run` under this key. */
  key: string;
  /** As written in the spec: relative to the spec's folder. */
  path: string;
  /** Columns that must hold a number in every row. */
  columns: readonly string[];
  /** Columns that may be absent or blank. A row then lacks the key. */
  optionalColumns?: readonly string[];
}

export type DataRow = Readonly<Record<string, number>>;

export type ModelData = Readonly<Record<string, readonly DataRow[] | undefined>>;

export interface ModelResult {
  /** The first is printed unless the user names another. */
  tables: Table[];
  plot: Figure;
  /** Whole sentences, such as a note that the spec lies outside the model's range of validity. */
  warnings?: string[];
}

/** A description of what to draw. Panels are set two abreast. */
export interface Figure {
  title: string;
  subtitle?: string;
  panels: Panel[];
}

export type Panel = LinesPanel | BarsPanel | MapPanel;

export interface Axis {
  /** Words, then the unit of the values, as in "Distance (m)". A drawing may give a plain SI unit a prefix. */
  label: string;
  /** A logarithmic axis leaves out values that are not above zero. */
  log?: boolean;
  /** Marks are clipped to it. */
  domain?: [number, number];
  /** For an angle, whose curve is broken where it jumps from one end of the `domain` to the other. */
  wraps?: boolean;
}

export interface Series {
  name: string;
  x: readonly number[];
  /** NaN leaves a gap. */
  y: readonly number[];
  /** A solid line unless stated. `steps` is for classes, which have no values in between. */
  style?: "line" | "dashed" | "dots" | "steps";
  /** Series with the same number share a colour. By default each has its own. */
  colour?: number;
}

export interface LinesPanel {
  kind: "lines";
  title?: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** Labelled horizontal rules, such as a limit. */
  levels?: { label: string; y: number }[];
  /** Shades all that lies to the right of `x`. */
  shadeFrom?: { label: string; x: number };
}

export interface BarsPanel {
  kind: "bars";
  title?: string;
  x: Pick<Axis, "label">;
  y: Axis;
  /** Drawn in this order. */
  bars: { label: string; value: number }[];
}

export interface MapPanel {
  kind: "map";
  title?: string;
  x: Axis;
  y: Axis;
  colour: Axis;
  /** Whether both axes are lengths, to be drawn to one scale. */
  toScale?: boolean;
  /** The nodes of a rectangular grid, in any order. A NaN value is left blank. */
  cells: { x: number; y: number; value: number }[];
  /** Things to mark on the map, such as conductors. */
  points?: { x: number; y: number; label?: string }[];
}

/** Infers the type of the spec from its schema. */
export function defineModel<Spec>(model: Model<Spec>): Model<Spec> {
  return model;
}

/** A column of real numbers. */
export function numberColumn(name: string, unit: string | undefined, description: string): ColumnSpec {
  return { name, type: "double", unit, description };
}

/** Two columns of a table as a curve. */
export function seriesOf<Key extends string>(
  name: string,
  rows: readonly Readonly<Record<Key, number>>[],
  x: Key,
  y: Key,
  style?: Series["style"],
): Series {
  return { name, x: rows.map((row) => row[x]), y: rows.map((row) => row[y]), style };
}

/** Some of a model's result, such as its part in time or by frequency. */
export interface ResultPart {
  tables?: Table[];
  panels?: Panel[];
  warnings?: string[];
}

export function joinParts(heading: Omit<Figure, "panels">, parts: readonly ResultPart[]): ModelResult {
  return {
    tables: parts.flatMap(({ tables = [] }) => tables),
    plot: { ...heading, panels: parts.flatMap(({ panels = [] }) => panels) },
    warnings: parts.flatMap(({ warnings = [] }) => warnings),
  };
}

/** Which of several keys a spec gives, where it must give exactly one to state its `what`. */
export function onlyKeyOf<Key extends string>(
  spec: Partial<Record<Key, unknown>>,
  keys: readonly Key[],
  what: string,
): Key {
  const given = keys.filter((key) => spec[key] !== undefined);
  if (given.length === 1) return given[0];
  const problem = given.length === 0 ? `the spec has no ${what}` : `cannot be given with ${given[0]}`;
  throw new InputError(problem, { key: given[1], remedy: `Give one of: ${keys.join(", ")}.` });
}
