import { posix } from "node:path";
import { InputError, StrayFileError } from "../../domain/errors.js";
import { MAX_COLUMNS, MAX_WHOLE_TEXT_CHARS } from "../limits.js";
import type { Source } from "../source.js";
import type { Grid, Row, TableOptions } from "./grid.js";
import { chooseSheets } from "./workbook-sheets.js";
import { type NumberStyle, readStyles } from "./workbook-styles.js";
import { AS_CSV, damaged, WorkbookParts } from "./workbook-parts.js";

/**
 * The visible sheets of a zipped workbook, or the one that `options.sheet` names. Numbers come with a decimal point,
 * dates and times as ISO 8601 with no zone, and formulas as their saved results. The rows of an XLSX file are streamed
 * by this reader, since the library that reads the other kinds holds every cell in memory.
 */
export async function workbookGrids(source: Source, options: TableOptions = {}): Promise<Grid[]> {
  const parts = await WorkbookParts.open(source);
  if (!parts.has("xl/workbook.xml")) {
    const sheets = parts.openDocumentSheets();
    if (!sheets && !parts.has("xl/workbook.bin")) throw new StrayFileError("is not a workbook", { file: source.name });
    const { libraryGrids, markupGrids } = await import("./workbook-library.js");
    return sheets
      ? markupGrids(sheets, "ODS", { sheet: options.sheet })
      : libraryGrids(source.name, parts.bytes, "XLSB", options);
  }

  const paths = new Map<string | undefined, string>();
  await parts.parse("xl/_rels/workbook.xml.rels", {
    open(_, { Id, Target }) {
      if (Target) paths.set(Id, posix.resolve("/xl", Target).slice(1));
    },
  });
  const sheets: { name: string; path: string; hidden: boolean }[] = [];
  let from1904 = false;
  await parts.parse("xl/workbook.xml", {
    open(tag, attributes) {
      // Excel writes a second element of this name, in a later namespace and without the attribute.
      if (tag === "workbookPr") from1904 ||= /^(1|true)$/.test(attributes.date1904 ?? "");
      if (tag !== "sheet") return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1];
      const { name = "", state = "visible" } = attributes;
      sheets.push({ name, path: paths.get(id) ?? "a sheet", hidden: state !== "visible" });
      paths.delete(id);
    },
  });
  const chosen = chooseSheets(source.name, sheets, options);
  const strings = await readSharedStrings(parts);
  const styles = await readStyles(parts, from1904);
  return chosen.map(({ name, path }) => {
    const unsaved = new Map<number, string>();
    return {
      file: source.name,
      sheet: name,
      from1904,
      encoding: () => "utf-8",
      warnings: () => unsavedWarnings([...unsaved.values()]),
      rows: () => sheetRows(parts, path, strings, styles, unsaved),
    };
  });
}

/** A script that writes a workbook does not work out its formulas. */
function unsavedWarnings(cells: string[]): string[] {
  if (cells.length === 0) return [];
  return [
    `Cells that hold a formula with no saved result are taken as empty, from ${cells.slice(0, 8).join(", ")} down. ` +
      "Open the workbook in a spreadsheet program, and save it again.",
  ];
}

/** Gathers the text of `t` and `v` elements, apart from phonetic guides. */
class ValueText {
  private text = "";
  private inValue = false;
  private inGuide = false;

  toggle(tag: string, open: boolean): void {
    if (tag === "t" || tag === "v") this.inValue = open;
    else if (tag === "rPh") this.inGuide = open;
  }

  add(text: string): void {
    if (this.inValue && !this.inGuide) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return text.replace(/_x([0-9A-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))).trim();
  }
}

async function readSharedStrings(parts: WorkbookParts): Promise<string[]> {
  const strings: string[] = [];
  const value = new ValueText();
  let chars = 0;
  await parts.parse("xl/sharedStrings.xml", {
    open: (tag) => value.toggle(tag, true),
    text(text) {
      chars += text.length;
      if (chars > MAX_WHOLE_TEXT_CHARS) {
        throw new InputError(`holds more than ${MAX_WHOLE_TEXT_CHARS} characters`, {
          file: parts.file,
          remedy: AS_CSV,
        });
      }
      value.add(text);
    },
    close: (tag) => (tag === "si" ? strings.push(value.take()) : value.toggle(tag, false)),
  });
  return strings;
}

/** `unsaved` gathers, for each column, its first cell with a formula but no result. */
async function* sheetRows(
  parts: WorkbookParts,
  path: string,
  strings: string[],
  styles: (NumberStyle | undefined)[],
  unsaved: Map<number, string>,
): AsyncIterable<Row[]> {
  const rows: Row[] = [];
  const value = new ValueText();
  let row: Row = { line: 0, cells: [] };
  let cell: Record<string, string | undefined> = {};
  let column = -1;
  let hasFormula = false;

  const shown = (text: string): string => {
    if (cell.t === "b") return text === "1" ? "true" : "false";
    if (cell.t === "s") {
      if (strings[Number(text)] === undefined) throw damaged(parts.file, `row ${row.line} points at no text`);
      return strings[Number(text)];
    }
    const isNumber = (cell.t ?? "n") === "n" && Number.isFinite(Number(text));
    return isNumber ? (styles[Number(cell.s ?? 0)] ?? String)(Number(text)) : text;
  };
  const steps = parts.parseInSteps(path, {
    open(tag, attributes) {
      if (tag === "row") {
        row = { line: /^\d{1,9}$/.test(attributes.r ?? "") ? Number(attributes.r) : row.line + 1, cells: [] };
        column = -1;
      } else if (tag === "c") {
        cell = attributes;
        hasFormula = false;
        column = cell.r ? columnOf(cell.r) : column + 1;
        if (column < 0 || column >= MAX_COLUMNS) throw damaged(parts.file, `row ${row.line} has a cell off the sheet`);
      } else if (tag === "f") hasFormula = true;
      else value.toggle(tag, true);
    },
    text: (text) => value.add(text),
    close(tag) {
      if (tag === "row" && row.cells.some(Boolean)) rows.push(row);
      if (tag !== "c") return value.toggle(tag, false);
      const text = value.take();
      // A result of empty text is saved with the type `str`.
      if (text === "" && hasFormula && cell.t !== "str" && !unsaved.has(column))
        unsaved.set(column, cell.r ?? `row ${row.line}`);
      if (text === "") return;
      while (row.cells.length < column) row.cells.push("");
      row.cells[column] = shown(text);
    },
  });
  try {
    while (!(await steps.next()).done) yield rows.splice(0);
  } finally {
    await steps.return(undefined);
  }
}

/** `A7` is in column 0, `AA7` in column 26. */
function columnOf(reference: string): number {
  const letters = /^[A-Z]*/.exec(reference)![0];
  return [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;
}
