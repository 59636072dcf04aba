import { DAY_MS, SERIAL_OF_1970 } from "../../domain/durations.js";
import { type Cell, cellOf, type ColumnSpec, type Table } from "../../domain/table.js";
import { escapeMarkup } from "../markup.js";

export const SPREADSHEET_NS = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

/** Excel's limits. The first of a sheet's 1,048,576 rows is the heading. */
export const MAX_SHEET_ROWS = 1_048_575;
const MAX_CELL_CHARS = 32_767;

const ROWS_MEASURED_FOR_WIDTH = 50;
const MAX_WIDTH_CHARS = 70;

/** Indices into the `cellXfs` of `STYLES`. `quoted` keeps a cell as text even after someone edits it. */
const STYLE = { heading: 1, time: 2, quoted: 3 };

export const STYLES =
  `<styleSheet xmlns="${SPREADSHEET_NS}">` +
  `<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>` +
  `<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
  `<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
  `<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
  `<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
  `<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
  `<cellXfs count="4"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
  `<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>` +
  `<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
  `<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" quotePrefix="1"/></cellXfs>` +
  `<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** Controls that XML cannot hold, the carriage return that it would fold away, and text that reads as such an escape. */
// eslint-disable-next-line no-control-regex
const NEEDS_CODE = /[\u0000-\u0008\u000b-\u001f]|_(?=x[0-9a-fA-F]{4}_)/g;

/** The workbook's texts, each stored once. A cell that points here is text, whatever it starts with. */
export class SharedStrings {
  private readonly cellEnds = new Map<string, string>();

  /** What follows the address in the XML of a cell that holds `text`. */
  cellEnd(text: string, style = /^[=+\-@]/.test(text) ? STYLE.quoted : 0): string {
    let end = this.cellEnds.get(text);
    if (end === undefined) this.cellEnds.set(text, (end = ` t="s"><v>${this.cellEnds.size}</v></c>`));
    return style ? ` s="${style}"${end}` : end;
  }

  toXml(): string {
    const code = (character: string): string => `_x${character.charCodeAt(0).toString(16).padStart(4, "0")}_`;
    const items = Array.from(this.cellEnds.keys(), (text) => {
      const coded = text.slice(0, MAX_CELL_CHARS).replace(NEEDS_CODE, code);
      return `<si><t xml:space="preserve">${escapeMarkup(coded)}</t></si>`;
    });
    return `<sst xmlns="${SPREADSHEET_NS}" uniqueCount="${items.length}">${items.join("")}</sst>`;
  }
}

/** Names a column as a spreadsheet does: A to Z, then AA, AB and so on. */
function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

function widthOf(table: Table, column: ColumnSpec): number {
  const cells = column.type === "text" ? table.rows.slice(0, ROWS_MEASURED_FOR_WIDTH) : [];
  const lengths = cells.map((row) => String(cellOf(row, column) ?? "").length);
  return Math.min(MAX_WIDTH_CHARS, Math.max(column.type === "time" ? 18 : 8, column.name.length, ...lengths) + 2);
}

function cellEnd(cell: Cell, column: ColumnSpec, strings: SharedStrings): string | undefined {
  if (cell === null || cell === undefined) return undefined;
  if (typeof cell === "string" || column.type === "text") return strings.cellEnd(String(cell));
  if (typeof cell === "boolean") return ` t="b"><v>${Number(cell)}</v></c>`;
  if (!Number.isFinite(cell)) return undefined;
  if (column.type === "time") return ` s="${STYLE.time}"><v>${cell / DAY_MS + SERIAL_OF_1970}</v></c>`;
  return `><v>${cell}</v></c>`;
}

/** A table as a worksheet, under a heading that stays in view. Rows past `MAX_SHEET_ROWS` are left out. */
export function sheetXml(table: Table, strings: SharedStrings): string {
  const { columns } = table;
  const starts = columns.map((_, index) => `<c r="${columnLetters(index)}`);
  const widths = columns.map(
    (column, index) => `<col min="${index + 1}" max="${index + 1}" width="${widthOf(table, column)}" customWidth="1"/>`,
  );
  const heading = columns.map(({ name }, index) => `${starts[index]}1"${strings.cellEnd(name, STYLE.heading)}`);

  const rows = table.rows.slice(0, MAX_SHEET_ROWS).map((row, index) => {
    const number = `${index + 2}"`;
    let xml = `<row r="${number}>`;
    for (let at = 0; at < columns.length; at++) {
      const end = cellEnd(cellOf(row, columns[at]), columns[at], strings);
      if (end) xml += starts[at] + number + end;
    }
    return `${xml}</row>`;
  });
  return (
    `<worksheet xmlns="${SPREADSHEET_NS}"><sheetViews><sheetView workbookViewId="0">` +
    `<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>` +
    `<cols>${widths.join("")}</cols><sheetData><row r="1">${heading.join("")}</row>${rows.join("")}</sheetData></worksheet>`
  );
}
