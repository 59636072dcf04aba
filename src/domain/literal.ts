import { cellOf, type Table } from "./table.js";

/** A number as written, so that one too long for a double keeps its digits. It may be `NaN` or `±Infinity`. */
export class Numeral {
  constructor(readonly digits: string) {}
}

/** A value on its way into text. A Map is a struct: its keys are users' text, which an object cannot safely hold. */
export type Literal = null | boolean | number | string | Numeral | Literal[] | Map<string, Literal>;

const NOT_FINITE = /^(?:NaN|-?Infinity)$/;

/** Writes a value as JSON, with null for NaN and the infinities, which JSON lacks. */
export function jsonOfLiteral(value: Literal): string {
  if (value instanceof Numeral) return NOT_FINITE.test(value.digits) ? "null" : value.digits;
  if (Array.isArray(value)) return `[${value.map(jsonOfLiteral).join(",")}]`;
  if (!(value instanceof Map)) return JSON.stringify(value);
  return `{${[...value].map(([key, item]) => `${JSON.stringify(key)}:${jsonOfLiteral(item)}`).join(",")}}`;
}

/** Writes a value as plain text. NULL is empty; lists and structs are JSON. */
export function textOfLiteral(value: Literal): string {
  if (value === null) return "";
  if (value instanceof Numeral) return value.digits;
  return typeof value === "object" ? jsonOfLiteral(value) : String(value);
}

export function isNumeric(value: Literal): boolean {
  return typeof value === "number" || value instanceof Numeral;
}

/** A table's rows as they are published: times in ISO 8601 UTC, and null for whatever is missing, NaN included. */
export function literalRows({ columns, rows }: Pick<Table, "columns" | "rows">): Literal[][] {
  return rows.map((row) =>
    columns.map((column) => {
      const cell = cellOf(row, column);
      if (cell === undefined || Number.isNaN(cell)) return null;
      return column.type === "time" && typeof cell === "number" ? new Date(cell).toISOString() : cell;
    }),
  );
}
