import { quote } from "../../../domain/errors.js";
import type { ReadOptions } from "../../settings.js";
import { MAX_TITLE_ROWS } from "../../limits.js";
import type { Grid, Row } from "../../table/grid.js";
import { parseDecimal } from "../../table/numbers.js";
import { Table, topRows } from "../../table/table.js";
import { parseStamp } from "../../time/stamp.js";
import { columnsOf, makeALog, type Mapping, unmatched } from "./columns.js";
import { hasDataBelow, otherKindOf, whyNoLog } from "./no-log.js";

export interface FoundLog {
  table: Table;
  /** Each column's heading, which is empty text if the file has no header. */
  headings: string[];
  mapping: Mapping;
  warnings: string[];
}

/** Finds the table that is the log, or throws the reason why there is none. */
export async function findLog(grids: Grid[], options: ReadOptions): Promise<FoundLog> {
  const whole = options.columns ?? {};
  // A mapping that places even the time by position is meant for files with no header that we know.
  const isPositional = typeof whole.time === "number";
  const byHeading = Object.entries(whole).filter(([, place]) => !isPositional || typeof place === "string");
  const mapping = Object.fromEntries(byHeading);
  // Known names come first, since a title may well have words such as "time" and "RSRP" among others.
  const rules = options.headings === "whole" ? (["whole"] as const) : (["whole", "words"] as const);
  const headerIn = (top: Row[]): number => {
    for (const headings of rules) {
      const isHeader = ({ cells }: Row, at: number): boolean =>
        cells.length > 1 &&
        makeALog(columnsOf(cells, mapping, { headings })) &&
        (headings === "whole" || hasDataBelow(top, at));
      const header = top.slice(0, MAX_TITLE_ROWS).findIndex(isHeader);
      if (header >= 0) return header;
    }
    return -1;
  };

  const tops: Row[][] = [];
  for (const [at, grid] of grids.entries()) {
    const top = await topRows(grid);
    const header = headerIn(top);
    tops.push(top);
    if (header < 0) continue;
    const table = new Table(grid, top, header, options);
    const warnings = unmatched(mapping, table.headings);
    if (isPositional) warnings.push("The file has a header, so the positions under ingest.columns were not used.");
    for (const other of grid.sheet === undefined ? [] : grids.slice(at + 1)) {
      if (headerIn(await topRows(other)) < 0) continue;
      warnings.push(`The sheet ${quote(other.sheet)} holds a log too, and was not read. Save it as a file of its own.`);
    }
    return { table, headings: table.headings, mapping, warnings };
  }

  const stray = otherKindOf(grids[0].file, tops);
  if (stray) throw stray;
  for (const [at, top] of isPositional ? tops.entries() : []) {
    const found = byPosition(grids[at], top, whole, options);
    if (found) return found;
  }
  throw whyNoLog(grids[0].file, tops, whole);
}

/**
 * Finds a table by its columns' positions. The data start at the first row with a time in the mapped column, and a row
 * of words just above is their header.
 */
function byPosition(grid: Grid, top: Row[], mapping: Mapping, options: ReadOptions): FoundLog | undefined {
  const isData = ({ cells }: Row): boolean =>
    cells.length > 1 && parseStamp(cells[Number(mapping.time) - 1] ?? "") !== undefined;
  const first = top.findIndex(isData);
  if (first < 0) return undefined;
  const above = top[first - 1]?.cells;
  const hasHeader =
    above?.length === top[first].cells.length && above.every((cell) => Number.isNaN(parseDecimal(cell)));
  const table = new Table(grid, top, hasHeader ? first - 1 : -1, options);
  const width = Math.max(...table.sample.map(({ cells }) => cells.length), 0);
  const headings = hasHeader ? table.headings : Array<string>(width).fill("");
  if (!makeALog(columnsOf(headings, mapping))) return undefined;
  return { table, headings, mapping, warnings: unmatched(mapping, headings) };
}
