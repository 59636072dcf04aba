import { DAY_MS, SERIAL_OF_1970 } from "../../domain/durations.js";
import { DAYS_FROM_1900_TO_1904 } from "../time/stamp.js";
import type { WorkbookParts } from "./workbook-parts.js";

/** Writes a stored number as what the sheet's user takes it for. */
export type NumberStyle = (value: number) => string;

const SERIAL_OF_YEAR_10000 = 2_958_466;

/** How to write a number with this format code as a date, a time or a percentage; nothing for plain numbers. */
export function numberStyleOf(formatCode: string, from1904: boolean): NumberStyle | undefined {
  const code = formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  if (/[ymdhs]/i.test(code)) return (serial) => asTime(serial, from1904);
  return code.includes("%") ? (share) => `${Number((100 * share).toPrecision(15))}%` : undefined;
}

function asTime(serial: number, from1904: boolean): string {
  if (serial < 0 || serial >= SERIAL_OF_YEAR_10000) return String(serial);
  const days = serial + (from1904 ? DAYS_FROM_1900_TO_1904 : 0) - SERIAL_OF_1970;
  const iso = new Date(Math.round(days * DAY_MS)).toISOString();
  // A column of times of day passes 1 when a drive passes midnight.
  return iso.slice(serial < 2 ? 11 : 0, -1);
}

/** The style of each of an XLSX file's cell formats, by its number. */
export async function readStyles(parts: WorkbookParts, from1904: boolean): Promise<(NumberStyle | undefined)[]> {
  const codes = new Map<number, string>();
  const styles: (NumberStyle | undefined)[] = [];
  let inCellStyles = false;
  await parts.parse("xl/styles.xml", {
    open(tag, { numFmtId, formatCode = "" }) {
      const id = Number(numFmtId);
      if (tag === "numFmt") codes.set(id, formatCode);
      if (tag === "cellXfs") inCellStyles = true;
      if (tag !== "xf" || !inCellStyles) return;
      styles.push(numberStyleOf(codes.get(id) ?? builtInCode(id), from1904));
    },
    close(tag) {
      if (tag === "cellXfs") inCellStyles = false;
    },
  });
  return styles;
}

/** Enough of a built-in format's code to tell its kind. */
function builtInCode(id: number): string {
  if (id === 9 || id === 10) return "0%";
  return (id >= 14 && id <= 22) || (id >= 45 && id <= 47) ? "y-m-d h:m:s" : "0";
}
