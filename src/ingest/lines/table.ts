import { addTo } from "../files/groups.js";
import { positionColumns, roleOfHeadings } from "../files/table-role.js";
import type { FileWarnings } from "../files/warnings.js";
import type { Source } from "../source.js";
import type { Grid, Row } from "../table/grid.js";
import { isBlank } from "../table/numbers.js";
import { findTable, openGrids, Table, topRows } from "../table/table.js";
import type { Feature, Layer, LinesFile } from "./layer.js";
import type { LineSettings } from "./settings.js";
import { readTowers } from "./towers.js";
import { isGeometry, parseGeometry } from "./geometry-cell.js";

/** A table with a column of geometries, under any heading, or a table of towers; undefined for any other file. */
export async function readLinesTable(
  source: Source,
  settings: LineSettings,
  warnings: FileWarnings,
): Promise<LinesFile | undefined> {
  const grids = await openGrids(source, { encoding: settings.encoding });
  const isWhole = (cell: string): boolean => isGeometry(cell) && /(\)|EMPTY|\})'?$/i.test(cell);
  for (const grid of grids.map(withWholeGeometries)) {
    const top = await topRows(grid);
    const first = top.findIndex(({ cells }) => cells.some(isWhole));
    if (first < 0) continue;
    // A portal's export has a point beside each line.
    const columns = [...top[first].cells.keys()].filter((column) => isWhole(top[first].cells[column]));
    const column = columns.find((column) => /LINESTRING/i.test(top[first].cells[column])) ?? columns[0];
    const header = headerAmong(top.slice(0, first), column);
    const format = top[first].cells[column].startsWith("{") ? "table of GeoJSON" : "table of WKT";
    return { format, layers: await geometryLayers(new Table(grid, top, header), column) };
  }
  for (const grid of grids) {
    const table = await findTable(grid, (cells) => positionColumns(cells) !== undefined);
    if (table && (roleOfHeadings(table.headings) ?? "lines") === "lines") {
      return { format: "table of towers", layers: [await readTowers(table, settings, warnings)] };
    }
  }
  return undefined;
}

/**
 * The index of the header among the rows above the first geometry, or -1. The other rows may be a title, or data whose
 * geometry cannot be read.
 */
function headerAmong(rows: Row[], column: number): number {
  const isHeading = (cell = ""): boolean => !isBlank(cell) && !isGeometry(cell) && /\p{L}/u.test(cell);
  const counts = rows.map(({ cells }) => (isHeading(cells[column]) ? cells.filter(isHeading).length : 0));
  const most = Math.max(0, ...counts);
  if (most === 0) return -1;
  return most === 1 ? counts.lastIndexOf(most) : counts.indexOf(most);
}

/** Well-known text that is in single quotes, or in none, falls apart at its commas. This joins the pieces again. */
function withWholeGeometries(grid: Grid): Grid {
  if (grid.delimiter !== ",") return grid;
  const depthOf = (text: string): number => text.split("(").length - text.split(")").length;
  const joined = (cells: string[]): string[] => {
    const whole: string[] = [];
    for (let start = 0, end = 1; start < cells.length; start = end++) {
      let depth = isGeometry(cells[start]) ? depthOf(cells[start]) : 0;
      const isPiece = (): boolean => end < cells.length && /^[-+(.\d]/.test(cells[end]);
      while (depth > 0 && isPiece()) depth += depthOf(cells[end++]);
      whole.push(cells.slice(start, end).join(","));
    }
    return whole;
  };
  return {
    ...grid,
    scan: undefined,
    async *rows(): AsyncIterable<Row[]> {
      for await (const rows of grid.rows()) yield rows.map((row) => ({ ...row, cells: joined(row.cells) }));
    },
  };
}

/** One layer for each system that the rows name. */
async function geometryLayers(table: Table, column: number): Promise<Layer[]> {
  const byCrs = new Map<string | undefined, Feature[]>();
  const attributesOf = ({ cells }: Row): Feature["attributes"] =>
    Object.fromEntries(table.headings.flatMap((heading, at) => (isBlank(cells[at]) ? [] : [[heading, cells[at]]])));
  for await (const rows of table.rows()) {
    for (const row of rows) {
      if (row.cells.every(isBlank)) continue;
      const { parts, crs } = parseGeometry(table.misfit(row) ? "" : (row.cells[column] ?? ""));
      addTo(byCrs, crs, { place: { line: row.line }, attributes: attributesOf(row), parts });
    }
  }
  return [...byCrs].map(([crs, features]) => ({ crs, features }));
}
