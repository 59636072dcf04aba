import { readHead, type Source } from "../source.js";
import type { TextSource } from "../text/decode.js";
import type { Grid, TableOptions } from "./grid.js";
import { binaryTableOf, isJsonRecords, isMarkupWorkbook } from "./signatures.js";

/** The sheets of a workbook, or the table of a Parquet file; undefined for a file that starts as neither. */
export async function binaryGrids(source: Source, options: TableOptions): Promise<Grid[] | undefined> {
  const kind = binaryTableOf(await readHead(source, 8));
  if (kind === "zip") return (await import("./workbook.js")).workbookGrids(source, options);
  if (kind === "xls") return (await import("./workbook-library.js")).xlsGrids(source, options);
  return kind && [await (await import("./parquet.js")).parquetGrid(source)];
}

/** The table of a text that is JSON lines, or the sheets of a workbook in markup; undefined for any other text. */
export async function structuredTextGrids(
  source: Source,
  text: TextSource,
  options: TableOptions,
): Promise<Grid[] | undefined> {
  if (isJsonRecords(text.head)) return [await (await import("./json-records.js")).jsonRecordsGrid(text)];
  if (!isMarkupWorkbook(text.name, text.head)) return undefined;
  return (await import("./workbook-library.js")).markupGrids(source, "workbook in markup", options);
}
