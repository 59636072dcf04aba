/**
 * Tables in delimited text, workbooks, Parquet or JSON lines, as people save them.
 *
 *     const table = await openTable(source, (cells) => findColumn(cells, ["lat", "latitude"]) >= 0, options);
 *     if (!table) throw new InputError(…);
 *     for await (const rows of table.rows()) {
 *       for (const row of rows) {
 *         const misfit = table.misfit(row); // cut off, or shifted by a stray delimiter
 *         const height = table.number(row.cells[3]); // NaN unless a number; see also isBlank and parseDegrees
 *       }
 *     }
 *
 * For a file that may have no header: `new Table(grid, await topRows(grid), -1)` on the first of `openGrids`.
 */
import { InputError } from "../../domain/errors.js";
import { MAX_COLUMNS, MAX_TITLE_ROWS } from "../limits.js";
import type { Source } from "../source.js";
import { openText } from "../text/decode.js";
import { delimitedGrids } from "./delimited.js";
import { firstRows, type Grid, type Row, type RowTaker, type TableOptions, type WantedColumns } from "./grid.js";
import { isUnit } from "./headings.js";
import { type DecimalMark, detectDecimalMark, parseNumber } from "./numbers.js";
import { binaryGrids, structuredTextGrids } from "./typed-grids.js";

const SAMPLE_ROWS = 100;

/** The first table whose header passes `isHeader`, under any delimiter or on any sheet; title rows are passed over. */
export async function openTable(
  source: Source,
  isHeader: (cells: string[]) => boolean,
  options: TableOptions = {},
): Promise<Table | undefined> {
  for (const grid of await openGrids(source, options)) {
    const table = await findTable(grid, isHeader, options);
    if (table) return table;
  }
  return undefined;
}

/**
 * Gives a workbook's sheets, or a grid for each likely delimiter of a text. Any other file throws a `StrayFileError`.
 */
export async function openGrids(source: Source, options: TableOptions = {}): Promise<Grid[]> {
  const binary = await binaryGrids(source, options);
  if (binary) return binary;
  const text = await openText(source, options);
  return (await structuredTextGrids(source, text, options)) ?? delimitedGrids(text, options);
}

export async function findTable(
  grid: Grid,
  isHeader: (cells: string[]) => boolean,
  options: TableOptions = {},
): Promise<Table | undefined> {
  const top = await topRows(grid);
  const header = top.slice(0, MAX_TITLE_ROWS).findIndex((row) => isHeader(row.cells));
  return header < 0 ? undefined : new Table(grid, top, header, options);
}

/** Reads enough rows to hold any title, the header and a sample of the data. */
export async function topRows(grid: Grid): Promise<Row[]> {
  const top = await firstRows(grid, MAX_TITLE_ROWS + SAMPLE_ROWS);
  const wide = top.find((row) => row.cells.length > MAX_COLUMNS);
  if (!wide) return top;
  throw new InputError(`has more than ${MAX_COLUMNS} columns`, {
    file: grid.file,
    line: wide.line,
    remedy: "Export only the columns that are needed, with one record on each line.",
  });
}

export class Table {
  /** The headings, with any units from the row below added in brackets. The list is empty if there is no header. */
  readonly headings: string[];
  /** The header's line, or 0 if there is no header. */
  readonly headerLine: number;
  /** The rows above the header. */
  readonly title: Row[];
  /** The first data rows. */
  readonly sample: Row[];
  readonly decimalMark: DecimalMark;
  /** How many rows the last read skipped: title, header, units, `#` comments, `[DATA]` and repeats of the header. */
  skippedRows = 0;
  private readonly header: string[];
  private readonly lastHeaderLine: number;
  private readonly fewestCells: number;
  private readonly mostCells: number;
  private readonly namedCells: number;
  private readonly usualCells: number;

  /** `header` is an index into `top`, or -1. */
  constructor(
    readonly grid: Grid,
    top: Row[],
    header: number,
    options: TableOptions = {},
  ) {
    this.header = top[header]?.cells ?? [];
    this.headerLine = top[header]?.line ?? 0;
    this.title = top.slice(0, Math.max(0, header));
    const below = header < 0 ? undefined : top[header + 1];
    const units = below?.cells.some(isUnit) && !below.cells.some((cell) => /\d/.test(cell)) ? below : undefined;
    this.lastHeaderLine = units?.line ?? this.headerLine;
    this.headings = this.header.map((heading, column) => {
      const unit = units?.cells[column] ?? "";
      return isUnit(unit) ? `${heading} (${unit.replace(/[()[\]]/g, "")})` : heading;
    });
    this.sample = top.filter((row) => this.isData(row));
    const usualMark = grid.delimiter === ";" ? "," : ".";
    const stated = grid.delimiter === undefined ? "." : options.decimal_mark;
    this.decimalMark = stated ?? detectDecimalMark(this.sample.slice(0, 30).flatMap((row) => row.cells)) ?? usualMark;

    const widths = this.sample.filter((row) => !row.unended).map((row) => row.cells.length);
    const usualWidth = widths.sort((a, b) => a - b)[widths.length >> 1] ?? 0;
    this.usualCells = usualWidth;
    this.namedCells = header < 0 ? usualWidth : this.header.findLastIndex(Boolean) + 1;
    this.fewestCells = usualWidth >= this.namedCells ? this.namedCells : 0;
    this.mostCells = Math.max(this.header.length, usualWidth) || Infinity;
  }

  /** Streams the data rows, some at a time. Starts again at each call. */
  async *rows(): AsyncIterable<Row[]> {
    this.skippedRows = 0;
    for await (const rows of this.grid.rows()) {
      const data = rows.filter((row) => this.isData(row));
      this.skippedRows += rows.length - data.length;
      yield data;
    }
  }

  /** Gives the same rows one by one, and faster, to a reader that looks only at some columns. See `Row.numbers`. */
  async scan({ texts, numbers }: WantedColumns, take: RowTaker): Promise<void> {
    this.skippedRows = 0;
    const takeData: RowTaker = (row) => (this.isData(row) ? take(row) : void this.skippedRows++);
    const { grid, header, usualCells: width } = this;
    if (!grid.scan || width < 2 || numbers.some((column) => column >= width)) {
      for await (const rows of grid.rows()) for (const row of rows) if (takeData(row) === "stop") return;
      return;
    }
    // `misfit` looks at the cells that have no heading.
    const unnamed = this.headerLine > 0 ? [...Array(width).keys()].slice(header.length) : [];
    const plan = { texts: [...texts, ...unnamed], numbers, width, afterLine: this.lastHeaderLine };
    await grid.scan({ ...plan, firstHeading: header[0] }, takeData);
  }

  /** A cell as a number, by the file's decimal mark; NaN if it is anything else, or missing. */
  number(cell: string | undefined): number {
    return cell ? parseNumber(cell, this.decimalMark) : NaN;
  }

  /** Why a row's cells cannot be trusted to lie under their headings, as a sentence with a remedy; or nothing. */
  misfit({ cells, unended, fault }: Row): string | undefined {
    if (this.grid.delimiter === undefined) return fault;
    if (cells.length < (unended ? this.namedCells : this.fewestCells)) {
      return `The ${unended ? "last " : ""}line is cut off: it has ${this.counts(cells)}. Complete or remove it.`;
    }
    let spills = false;
    for (let at = this.header.length; this.headerLine > 0 && at < cells.length; at++) spills ||= cells[at] !== "";
    if (spills || cells.length > this.mostCells) {
      return `The line has ${this.counts(cells)}. Put quotes round any value that holds the delimiter.`;
    }
    return undefined;
  }

  private counts(cells: string[]): string {
    return `${cells.length} fields where ${this.namedCells} are expected`;
  }

  private isData({ line, cells }: Row): boolean {
    if (line <= this.lastHeaderLine) return false;
    if (cells[0].startsWith("#") && (cells[0][1] === " " || !cells.slice(1).some(Boolean))) return false;
    if (cells[0] === "[DATA]") return false;
    return cells[0] !== this.header[0] || this.header.some((heading, column) => heading !== (cells[column] ?? ""));
  }
}
