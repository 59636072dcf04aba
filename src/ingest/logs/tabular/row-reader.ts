import { InputError, quote } from "../../../domain/errors.js";
import { MAX_COLUMN_GROUPS } from "../../limits.js";
import type { Row, WantedColumns } from "../../table/grid.js";
import { isBlank, parseDecimal } from "../../table/numbers.js";
import { maskIdentities } from "../../text/identities.js";
import type { Clock } from "../../time/clock.js";
import { ColumnGroup } from "./column-group.js";
import { type Column, columnsFor, columnsOf, makeALog } from "./columns.js";
import { isRadio } from "./fields.js";
import type { TableReadState } from "./reading.js";
import { anyRoleOf, flagOf, roleOf } from "./words.js";

/** No serving cell is received this strongly, so such a last value has lost a digit. */
const CUT_LEVEL_DBM = -20;
/** These fields change so little from row to row that a value which is cut short can be recognised. */
const SHOWS_WHEN_CUT = /^(lon|lat|cell|time)$/;

/** Checks each row, and counts it under one kind of record. */
export class RowReader {
  readonly groups: ColumnGroup[];
  /** The columns that belong to no column group: the time, and the flags of the serving cell. */
  readonly used: Column[];
  /** The columns that `take` looks at. */
  readonly wanted: WantedColumns;
  private readonly time: Column;
  private readonly date: Column | undefined;
  private readonly flags: Column[];
  private readonly radio: Column[];
  /** The last cell of the row before. */
  private lastCell = "";

  constructor(
    private readonly columns: Column[],
    private readonly state: TableReadState,
    private readonly clock: Clock,
  ) {
    [this.time] = columnsFor(columns, "time");
    [this.date] = columnsFor(columns, "date");
    this.flags = [...columnsFor(columns, "serving"), ...columnsFor(columns, "neighbour")];
    this.used = [this.time, this.date, ...this.flags].filter((column) => column !== undefined);
    this.groups = columnGroupsOf(columns, state.table.grid.file).map(
      ([name, own]) => new ColumnGroup(name, own, state),
    );
    const feeds = this.groups.flatMap((group) => Object.values(group.radio).flatMap((writer) => writer.feeds));
    this.radio = [...new Set(feeds.map((feed) => feed.column))];
    this.wanted = this.wantedColumns();
  }

  take(row: Row): void {
    const { log, place, table } = this.state;
    const { line, cells } = row;
    const misfit = table.misfit(row) ?? (row.unended && this.cutValue(cells));
    if (misfit) return this.reject(row, misfit);
    this.lastCell = cells[Math.min(cells.length, this.columns.length) - 1];
    for (const flag of this.flags)
      if (!this.isServing(flag, cells[flag.index] ?? "")) return void log.records.passed_over++;

    const date = this.date && (cells[this.date.index] ?? "");
    const timeMs = this.clock.read(line, cells[this.time.index] ?? "", date);
    if (typeof timeMs === "string") return this.reject(row, timeMs);
    let bad = this.readValues(row) ?? place.read(row);
    for (const group of this.groups) bad ??= group.unreadable(cells);
    if (bad) {
      const expected = bad.field === "tech" ? "a technology such as GSM, 3G or LTE" : "a number";
      const found = quote(maskIdentities(cells[bad.index]));
      return this.reject(row, `${quote(bad.label)} holds ${found}, not ${expected}. Correct it, or leave it empty.`);
    }

    place.note(line, timeMs);
    let kind: ReturnType<ColumnGroup["take"]>;
    for (const group of this.groups) {
      const gave = group.take(row, timeMs);
      if (gave && kind !== "measurement" && (gave !== "context" || !kind)) kind = gave;
    }
    const positionKind = place.state === "none" ? undefined : "position";
    log.records[(kind === "context" ? positionKind : undefined) ?? kind ?? positionKind ?? "passed_over"]++;
  }

  private isServing({ field, key }: Column, cell: string): boolean {
    const flag = flagOf(cell);
    if (flag !== undefined) return flag === (field === "serving");
    if (this.state.options.headings === "whole") return roleOf(cell) ?? true;
    // Android numbers a cell's connection status: 0 for none, 1 for primary and 2 for secondary.
    return anyRoleOf(cell) ?? !(cell === "2" && /status|connection/.test(key));
  }

  private wantedColumns(): WantedColumns {
    const { place } = this.state;
    const numbers = [...this.radio, ...place.numbers];
    const others = [...this.used, ...place.used.keys(), ...this.groups.flatMap((group) => group.watched())];
    const texts = others.filter((column) => !numbers.includes(column));
    const last = this.columns.at(-1)!;
    if (SHOWS_WHEN_CUT.test(last.field ?? "")) texts.push(last);
    return { texts: texts.map(({ index }) => index), numbers: numbers.map(({ index }) => index) };
  }

  /** Reads a row's radio values. Gives the column that cannot be read, if there is one. */
  private readValues({ line, cells, numbers }: Row): Column | undefined {
    const { values, markers } = this.state;
    let unreadable: Column | undefined;
    for (const column of this.radio) {
      let value = numbers ? numbers[column.index] : Infinity;
      if (value === Infinity) {
        const cell = cells[column.index];
        value = isBlank(cell) ? NaN : parseDecimal(cell);
        if (Number.isNaN(value) && !isBlank(cell)) {
          value = parseDecimal(cell.replace(/\s?(dBm?|%)$/i, ""));
          if (Number.isNaN(value) && !markers.note(cell, line)) unreadable ??= column;
        }
      }
      values[column.index] = value;
    }
    return unreadable;
  }

  /** A file cut off inside its last value has all its fields, so only the value can show it. */
  private cutValue(cells: string[]): string | undefined {
    const { field = "", label } = this.columns[cells.length - 1] ?? {};
    const last = cells.at(-1)!;
    const above = this.lastCell;
    const isCutShort =
      SHOWS_WHEN_CUT.test(field) && last !== "" && above.startsWith(last) && above.length > last.length + 1;
    const isTooStrong = field.endsWith("_dbm") && last.startsWith("-") && parseDecimal(last) > CUT_LEVEL_DBM;
    if (!isCutShort && !isTooStrong) return undefined;
    return `The last line is cut off: ${quote(label)} stops at ${quote(maskIdentities(last))}. Complete or remove it.`;
  }

  /** Rejects a row, but throws if it is another header, since the columns below it would be misread. */
  private reject({ line, cells, numbers }: Row, reason: string): void {
    const { table, options, log } = this.state;
    const isText = !numbers && cells.length > 1 && !cells.some((cell) => /^[-+]?\d/.test(cell));
    if (table.headerLine > 0 && isText && makeALog(columnsOf(cells, options.columns ?? {}, options))) {
      throw new InputError("holds a second table with other headings", {
        file: table.grid.file,
        line,
        remedy: "Save each table in a file of its own.",
      });
    }
    log.reject(line, reason);
  }
}

/** Makes a group of columns for each handset that has radio columns of its own, and one for the other radio columns. */
function columnGroupsOf(columns: Column[], file: string): [string | undefined, Column[]][] {
  const general = columns.filter(({ device }) => !device);
  const generalFields = new Set(general.map(({ field }) => field));
  const isGeneral = ({ field }: Column): boolean => generalFields.has(field);
  const radio = columns.filter(({ field }) => field && isRadio(field));
  // TEMS can export a value both as All-X and as MS1-X.
  const names = [...new Set(radio.filter((column) => !isGeneral(column)).map(({ device }) => device!))];
  if (names.length <= 1) {
    return [[undefined, columns.filter((column) => !column.device || !isGeneral(column))]];
  }
  if (names.length > MAX_COLUMN_GROUPS) {
    throw new InputError(`has columns for more than ${MAX_COLUMN_GROUPS} handsets`, {
      file,
      remedy: "Export fewer at a time.",
    });
  }
  const shared = general.filter((column) => !radio.includes(column) && column.field !== "event");
  const groups = names.map((name): [string | undefined, Column[]] => [
    name,
    [...columns.filter(({ device }) => device === name), ...shared],
  ]);
  const hasRest = general.some((column) => radio.includes(column) || column.field === "event");
  return hasRest ? [...groups, [undefined, general]] : groups;
}
