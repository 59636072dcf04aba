/** What a table's first rows show to be other than its headings say. */
import { quote } from "../../../domain/errors.js";
import { parseDecimal } from "../../table/numbers.js";
import type { Table } from "../../table/table.js";
import type { Column } from "./columns.js";
import { filled } from "./first-values.js";

/** No cell's RSRQ or SINR stays above these values. */
const HIGHEST_RSRQ_DB = 3;
const HIGHEST_SINR_DB = 50;
const LEAST_DISTINCT_VALUES = 4;

/** Leaves out an RSRQ or a SINR that is not in dB, since those of its values that fall in range would pass for it. */
export function dropOtherUnits({ sample }: Table, columns: Column[]): string[] {
  return columns.flatMap((column) => {
    const isSinr = column.field?.endsWith("sinr_db");
    if (column.mapped || !(isSinr || column.field?.endsWith("rsrq_db"))) return [];
    const values = filled(sample, column.index).map(parseDecimal);
    const high = values.filter((value) => value > (isSinr ? HIGHEST_SINR_DB : HIGHEST_RSRQ_DB) && value < 1000);
    // A marker such as 99 or 255 is one value, however often it comes.
    if (new Set(high).size < LEAST_DISTINCT_VALUES || high.length < values.length / (isSinr ? 4 : 2)) return [];
    const { field } = column;
    Object.assign(column, { field: undefined, isIgnored: true });
    const likely = isSinr ? "tenths of a dB" : "an index, or have lost their minus sign";
    return `The column ${quote(column.label)} was not read: its values are too high for dB, and may be ${likely}. Export it in dB, or name it under ingest.columns.${field} to read it as it stands.`;
  });
}
