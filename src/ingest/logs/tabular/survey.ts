import { InputError, quote } from "../../../domain/errors.js";
import type { ReadOptions } from "../../settings.js";
import { parseDecimal } from "../../table/numbers.js";
import type { Table } from "../../table/table.js";
import { type Column, takeDatesAsTimes } from "./columns.js";
import type { Field } from "./fields.js";
import { settleFillers } from "./fillers.js";
import { filled, firstValues, mostly } from "./first-values.js";
import { settleSeveralCells } from "./several-cells.js";
import { dropOtherUnits } from "./survey-doubts.js";
import { settleLooseLevels, settleWordMatches } from "./survey-words.js";
import { fixOf, flagOf, modeOf, roleOf, techOf } from "./words.js";

export const HIGHEST_RXLEV_INDEX = 63;
/** Modems write this index for "not known". */
const UNKNOWN_INDEX = 99;

/** Whether a value could stand in a field's column. A bare digit proves no technology. */
const FITS: Partial<Record<Field, (value: string) => boolean>> = {
  tech: (value) => /[a-z]/i.test(value) && techOf(value) !== undefined,
  mode: (value) => modeOf(value) !== undefined,
  serving: (value) => roleOf(value) !== undefined,
  neighbour: (value) => flagOf(value) !== undefined,
  cell: () => true,
  operator: (value) => /^\p{L}{2}/u.test(value) && roleOf(value) === undefined && techOf(value) === undefined,
  fix: (value) => fixOf(value) !== undefined,
};

/** Settles, from their values, the columns whose headings leave a doubt. Gives a warning for each guess. */
export async function settleColumns(table: Table, columns: Column[], options: ReadOptions): Promise<string[]> {
  const isRxLev = ({ field }: Column): boolean => field === "rxlev_dbm" || field === "rxlev_full_dbm";
  const isDoubtful = (column: Column): boolean =>
    column.candidates !== undefined ||
    (isRxLev(column) && !options.rxlev_unit) ||
    (!column.mapped && column.field !== undefined && (column.key === "ms" || column.key === "ci"));
  const warnings: string[] = [];
  const indices: Column[] = [];
  for (const [column, values] of await firstValues(table, columns.filter(isDoubtful))) {
    if (column.candidates) {
      const isFlag = /serv/.test(column.key) && mostly(values, (value) => flagOf(value) !== undefined);
      column.field = isFlag ? "serving" : column.candidates.find((candidate) => mostly(values, FITS[candidate]!));
    } else if (isRxLev(column)) {
      if (seemsIndex(values.map(parseDecimal))) indices.push(column);
    } else if (column.key === "ci") {
      warnings.push(...settleCi(column, columns, values.map(parseDecimal)));
    } else if (mostly(values, (value) => /^\d+$/.test(value))) {
      // MS is the handset in TEMS, and the milliseconds elsewhere.
      column.field = undefined;
    }
  }
  if (indices.length > 0) await checkIndices(table, indices);
  if (options.headings !== "whole") {
    warnings.push(...(await settleWordMatches(table, columns)));
    takeDatesAsTimes(columns);
    settleLooseLevels(table, columns);
  }
  if (options.contradictions !== "trust") warnings.push(...dropOtherUnits(table, columns));
  warnings.push(...settleSeveralCells(table, columns, options));

  const hasQuality = columns.some(({ field }) => /^(rxqual|ecno|rsrq)/.test(field ?? ""));
  for (const column of columns) {
    const name = quote(column.label);
    const isBareQuality = !column.mapped && /^qualit[ey]$/.test(column.key);
    if ((isBareQuality && hasQuality) || (!column.mapped && holdsOtherThings(table, column))) {
      column.field = undefined;
    } else if (isBareQuality && column.field) {
      warnings.push(`The column ${name} was read as RxQual, Ec/N0 or RSRQ, by each row's technology.`);
    } else if (options.rxlev_unit === "index" && (isRxLev(column) || column.field === "level_dbm")) {
      column.isIndex = true;
    } else if (column.isIndex) {
      warnings.push(
        `The column ${name} was read as the 0-63 index (dBm = index - 110). Set ingest.rxlev_unit to say so.`,
      );
    }
  }
  if (options.constant_values !== "keep") warnings.push(...(await settleFillers(table, columns)));
  return warnings;
}

/** Everyday words also head other things: `System` over "Android", `Signal` over "Good". */
function holdsOtherThings(table: Table, { field, key, index }: Column): boolean {
  const isLoose = field === "level_dbm" || field === "quality" || (field === "tech" && !key.includes("tech"));
  const values = isLoose ? filled(table.sample, index) : [];
  const fits = (value: string): boolean => (field === "tech" ? techOf(value) !== undefined : /\d/.test(value));
  return values.length > 0 && !values.some(fits);
}

/** `CI` is the cell identity, unless its values cannot be one. */
function settleCi(column: Column, columns: Column[], values: number[]): string[] {
  const couldBeRatio = mostly(values, (value) => value > -20 && value <= 40 && value !== 0 && value !== -1);
  if (!couldBeRatio || columns.some(({ field }) => field === "ci_db")) return [];
  if (!columns.some(({ field }) => field?.startsWith("rx"))) return [];
  const name = quote(column.label);
  if (values.some((value) => value < -1 || value % 1)) {
    column.field = "ci_db";
    return [`The column ${name} was read as C/I, since its values are no cell identities.`];
  }
  return [`The column ${name} was read as the cell identity. If it is C/I, name it under ingest.columns.ci_db.`];
}

function seemsIndex(values: number[]): boolean {
  return !values.some(isDbm) && values.some((value) => value > 0 && value < UNKNOWN_INDEX);
}

function isDbm(value: number): boolean {
  return value < -1 && value >= -120;
}

/** A strong signal in dBm with its sign lost looks like the index, so every row has to agree. */
async function checkIndices(table: Table, columns: Column[]): Promise<void> {
  for await (const rows of table.rows()) {
    for (const { line, cells } of rows.filter((row) => !table.misfit(row))) {
      for (const { index, label, unit } of columns) {
        const value = parseDecimal(cells[index] ?? "");
        const isLevel = isDbm(value) || (value > HIGHEST_RXLEV_INDEX && isDbm(-value) && value !== UNKNOWN_INDEX);
        if (!isLevel && !(value > 0 && unit === "dbm")) continue;
        const problem =
          unit === "dbm"
            ? "is headed dBm but is positive"
            : "is ambiguous: its values are neither all dBm nor all the 0-63 index";
        throw new InputError(`the column ${quote(label)} ${problem}`, {
          file: table.grid.file,
          line,
          value: cells[index],
          remedy:
            "Export RxLev in dBm with its minus sign. Or set ingest.rxlev_unit: to index if it is the 0-63 index, or to dbm to make NULL of the positive values.",
        });
      }
    }
  }
  for (const column of columns) column.isIndex = true;
}
