import { type CellObject, type ParsingOptions, read, type WorkBook, type WorkSheet } from "@e965/xlsx";
import { InputError, messageOf, StrayFileError } from "../../domain/errors.js";
import { readWhole } from "../files/content.js";
import type { Source } from "../source.js";
import { readText } from "../text/decode.js";
import type { Grid, Row, TableOptions } from "./grid.js";
import { AS_CSV, damaged } from "./workbook-parts.js";
import { chooseSheets } from "./workbook-sheets.js";
import { type NumberStyle, numberStyleOf } from "./workbook-styles.js";

/** Numbers come as they are stored, with their formats, and the text of an HTML page is not interpreted. */
const PARSING: ParsingOptions = {
  dense: true,
  cellNF: true,
  cellText: false,
  cellHTML: false,
  cellFormula: false,
  raw: true,
  UTC: true,
};
const BATCH_ROWS = 4096;

/** The sheets of an Excel 97 to 2003 workbook. Word's files of that time start alike. */
export async function xlsGrids(source: Source, options: TableOptions): Promise<Grid[]> {
  const bytes = await readWhole(source, AS_CSV);
  const hasStream = (name: string): boolean => bytes.includes(Buffer.from(`${name}\0`, "utf16le"));
  if (!["Workbook", "WORKBOOK", "Book", "EncryptedPackage"].some(hasStream) && !/\.xls$/i.test(source.name)) {
    throw new StrayFileError("is an Office document, but not a workbook", { file: source.name });
  }
  return libraryGrids(source.name, bytes, "XLS", options);
}

/** The sheets of Excel's XML of 2003, of a page of HTML, or of OpenDocument's XML. */
export async function markupGrids(source: Source, format: string, options: TableOptions): Promise<Grid[]> {
  const text = (await readText(source, options)).trim();
  if (!/<\/(html|body|table|(\w+:)?Workbook|office:document[\w-]*)>/i.test(text.slice(-200))) {
    throw damaged(source.name, "it is cut short");
  }
  // The sheets of a zipped OpenDocument file are those of a flat one, under another root.
  const flat = text.replace(/(?<=<\/?office:document)-content/g, "");
  // Given as text, the library would take it for UTF-8 that is still to be decoded.
  return libraryGrids(source.name, Buffer.from(withTimesAsDates(flat)), format, options);
}

/** The library drops the fractions of a second from OpenDocument's times of day, but keeps them in its dates. */
function withTimesAsDates(markup: string): string {
  return markup.replace(
    /<table:table-cell [^<>]*office:time-value="PT(\d+)H(\d+)M(\d+\.\d+)S"[^<>]*>/g,
    (tag, ...parts) =>
      tag
        .replace('office:value-type="time"', 'office:value-type="date"')
        .replace(/office:time-value="[^"]*"/, `office:date-value="${parts.slice(0, 3).join(":")}"`),
  );
}

/** The sheets of a workbook that SheetJS reads, whole and in memory. Cells are as in `workbookGrids`. */
export function libraryGrids(file: string, bytes: Buffer, format: string, options: TableOptions): Grid[] {
  let book: WorkBook;
  try {
    book = read(bytes, PARSING);
  } catch (error) {
    if (!/password|encrypt/i.test(messageOf(error))) throw damaged(file, error);
    throw new InputError("is a workbook with a password", { file, remedy: "Save it without one." });
  }
  const sheets = book.SheetNames.map((name, index) => ({
    name,
    hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
  }));
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  return chooseSheets(file, sheets, options).map(({ name }) => ({
    file,
    format,
    sheet: name,
    from1904,
    encoding: () => "utf-8",
    rows: () => sheetRows(book.Sheets[name], from1904),
  }));
}

async function* sheetRows(sheet: WorkSheet | undefined, from1904: boolean): AsyncIterable<Row[]> {
  const styles = new Map<string, NumberStyle>();
  const shown = (cell: CellObject | undefined): string => {
    if (cell?.t === "e") return "#N/A";
    if (cell?.v instanceof Date) return cell.v.toISOString().slice(0, -1);
    if (typeof cell?.v !== "number") return String(cell?.v ?? "").trim();
    const code = String(cell.z ?? "0");
    if (!styles.has(code)) styles.set(code, numberStyleOf(code, from1904) ?? String);
    return styles.get(code)!(cell.v);
  };
  const data: (CellObject[] | undefined)[] = sheet?.["!data"] ?? [];
  for (let first = 0; first < data.length; first += BATCH_ROWS) {
    const rows = Array.from(data.slice(first, first + BATCH_ROWS), (cells = [], at) => ({
      line: first + at + 1,
      cells: Array.from(cells, shown),
    }));
    yield rows.filter(({ cells }) => cells.some(Boolean));
  }
}
