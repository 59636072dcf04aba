import { RADIANS_PER_DEGREE } from "../../physics/constants.js";

// The grid cuts the globe into cells of about 14 m a side. Shifting a cell's row and column right by n bits gives the
// cell around it that is 2^n times as wide.

const ROWS_PER_DEGREE = 2 ** 13;
/** The side of the finest cells, within half a per cent at any latitude. */
export const CELL_M = 111_132 / ROWS_PER_DEGREE;

/** A square is 2⁶ cells wide, about 870 m, which is far beyond the reach of shadowing. */
const SQUARE_SHIFT = 6;
export const SQUARE_M = CELL_M * 2 ** SQUARE_SHIFT;
const SQUARES_PER_ROW = ((360 * ROWS_PER_DEGREE) >> SQUARE_SHIFT) + 1;

/** The grid's columns per degree of longitude, for each whole degree of latitude from the south pole. */
const COLUMNS_PER_DEGREE = Float64Array.from(
  { length: 181 },
  (_, strip) => ROWS_PER_DEGREE * Math.cos((Math.min(strip, 179) - 89.5) * RADIANS_PER_DEGREE),
);

export function gridRowOf(lat: number): number {
  return ((lat + 90) * ROWS_PER_DEGREE) | 0;
}

export function gridColumnOf(lon: number, lat: number): number {
  return ((lon + 180) * COLUMNS_PER_DEGREE[(lat + 90) | 0]) | 0;
}

export function squareOf(gridRow: number, gridColumn: number): number {
  return (gridRow >> SQUARE_SHIFT) * SQUARES_PER_ROW + (gridColumn >> SQUARE_SHIFT);
}

export function squareCentre(square: number): { lon: number; lat: number } {
  const fromPoleDeg = ((Math.floor(square / SQUARES_PER_ROW) + 0.5) * 2 ** SQUARE_SHIFT) / ROWS_PER_DEGREE;
  const gridColumn = ((square % SQUARES_PER_ROW) + 0.5) * 2 ** SQUARE_SHIFT;
  return { lon: gridColumn / COLUMNS_PER_DEGREE[fromPoleDeg | 0] - 180, lat: fromPoleDeg - 90 };
}

/** Turns rows or columns of the grid into those of cells 2^`bits` times as wide. */
export function shifted(cells: Int32Array, bits: number | Int32Array): Int32Array {
  const wide = new Int32Array(cells.length);
  for (let at = 0; at < wide.length; at++) wide[at] = cells[at] >> (typeof bits === "number" ? bits : bits[at]);
  return wide;
}
