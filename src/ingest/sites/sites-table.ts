import { InputError, StrayFileError } from "../../domain/errors.js";
import type { Sector } from "../../domain/site.js";
import { positionColumns, roleOfHeadings } from "../files/table-role.js";
import type { FileWarnings } from "../files/warnings.js";
import { readHead, type Source } from "../source.js";
import type { Grid, Row, TableOptions } from "../table/grid.js";
import { isBlank } from "../table/numbers.js";
import { findTable, openGrids, Table, topRows } from "../table/table.js";
import { openCellIdHeadings } from "./opencellid.js";
import { SectorReader } from "./sector.js";

/** The sectors of one file. Operators keep a sheet for each technology, so every sheet of sites is read. */
export async function readSitesTable(
  source: Source,
  options: TableOptions,
  warnings: FileWarnings,
): Promise<{ sectors: Sector[]; synthetic: boolean }> {
  const file = source.name;
  const tables: Table[] = [];
  for (const grid of await openGrids(source, options)) {
    const table = (await findTable(grid, isHeader, options)) ?? (await headerlessTable(grid, options));
    if (table) tables.push(table);
    if (table && grid.sheet === undefined) break;
  }
  if (tables.length === 0) {
    const remedy = "Give a table with the columns site, cell_id, latitude, longitude and azimuth.";
    const isEmpty = (await readHead(source, 1)).length === 0;
    throw new StrayFileError(isEmpty ? "is empty" : "is not a table of sites", { file, remedy });
  }

  const sectors: Sector[] = [];
  let firstFault: InputError | undefined;
  for (const table of tables) {
    let reader = new SectorReader(table, table.headings, warnings);
    for await (const rows of table.rows()) {
      for (const row of rows) {
        // A file may hold one section for each technology, each under its own header.
        if (isLaterHeader(row)) reader = new SectorReader(table, row.cells, warnings);
        else if (!row.cells.every(isBlank) && !reader.isOtherSystem(row)) {
          const sector = reader.read(row);
          if (sector instanceof InputError) firstFault ??= sector;
          else sectors.push(sector);
        }
      }
    }
  }
  if (sectors.length === 0 && firstFault) throw firstFault;
  if (sectors.length === 0) warnings.add("holds a header, but no sites");
  const titles = tables.flatMap(({ title }) => title.flatMap(({ cells }) => cells));
  return { sectors, synthetic: titles.some((cell) => /\bsynthetic\b/i.test(cell)) };
}

async function headerlessTable(grid: Grid, options: TableOptions): Promise<Table | undefined> {
  const top = await topRows(grid);
  const first = top.findIndex(({ cells }) => openCellIdHeadings(cells));
  if (first < 0) return undefined;
  const header = { line: top[first].line - 1, cells: openCellIdHeadings(top[first].cells)! };
  return new Table(grid, top.toSpliced(first, 0, header), first, options);
}

function isHeader(cells: string[]): boolean {
  return positionColumns(cells) !== undefined && (roleOfHeadings(cells) ?? "sites") === "sites";
}

function isLaterHeader({ cells }: Row): boolean {
  return !cells.some((cell) => /^-?\d/.test(cell)) && isHeader(cells);
}
