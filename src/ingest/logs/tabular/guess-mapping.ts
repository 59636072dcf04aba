import type { Row } from "../../table/grid.js";
import { parseDecimal } from "../../table/numbers.js";
import { parseStamp } from "../../time/stamp.js";
import { columnsFor, columnsOf, type Mapping } from "./columns.js";
import { type Field, isRadio } from "./fields.js";
import { filled, mostly } from "./first-values.js";
import { techOf } from "./words.js";

const isDegrees = (value: string): boolean => /^-?\d{1,3}[.,]\d{3,}$/.test(value);

/** What a field's values look like, in the order in which the fields choose their columns. */
const LOOKS: [Field, (value: string) => boolean][] = [
  ["time", (value) => parseStamp(value)?.timeOfDayMs !== undefined && !(parseDecimal(value) < 9e8)],
  ["date", (value) => Number.isNaN(parseDecimal(value)) && parseStamp(value)?.day !== undefined],
  ["lat", (value) => isDegrees(value) && Math.abs(parseDecimal(value)) <= 90],
  ["lon", isDegrees],
  ["tech", (value) => /[a-z]/i.test(value) && techOf(value) !== undefined],
  ["level_dbm", (value) => parseDecimal(value) <= -30 && parseDecimal(value) >= -140],
];

/**
 * A start for the mapping of a table that is refused: the columns that headings name, and for the rest the first whose
 * values look right. With no headings it gives positions. Latitude is taken to come before longitude.
 */
export function guessMapping(headings: string[], rows: Row[]): Mapping {
  const columns = columnsOf(headings, {});
  const width = Math.max(headings.length, rows[0]?.cells.length ?? 0);
  const free = new Set([...Array(width).keys()].filter((index) => !columns[index]?.field));
  const mapping: Mapping = {};
  for (const [field, looksRight] of LOOKS) {
    if (field === "level_dbm" && columns.some((column) => column.field && isRadio(column.field))) continue;
    const fits = (index: number): boolean => mostly(filled(rows, index), looksRight);
    const named = columnsFor(columns, field).find(({ index }) => field !== "time" || fits(index));
    const index = named?.index ?? [...free].find(fits);
    if (index === undefined) continue;
    free.delete(index);
    mapping[field] = headings[index] || index + 1;
  }
  return mapping;
}
