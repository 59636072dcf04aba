import { InputError } from "../../../domain/errors.js";
import type { ParsedLog } from "../../../domain/log.js";
import type { ReadOptions } from "../../settings.js";
import { clockOptionsOf } from "../../table/clock-options.js";
import type { Grid } from "../../table/grid.js";
import type { Table } from "../../table/table.js";
import { type Clock, withClock } from "../../time/clock.js";
import { LogBuilder } from "../log-builder.js";
import { type Column, columnsFor, columnsOf } from "./columns.js";
import { Devices } from "./devices.js";
import { type Dialect, dialectOf } from "./dialects.js";
import { findLog } from "./find-log.js";
import { MarkerWords } from "./marker-words.js";
import { checkIsLog } from "./no-log.js";
import { PositionReader } from "./position-reader.js";
import type { TableReadState } from "./reading.js";
import { noIssues } from "./row-issues.js";
import { RowReader } from "./row-reader.js";
import { summarise } from "./summary.js";
import { settleColumns } from "./survey.js";
import { TechCheck } from "./tech-check.js";

/** The table that is a file's log, and what each of its columns holds. */
export interface Layout {
  table: Table;
  headings: string[];
  dialect: Dialect;
  columns: Column[];
  warnings: string[];
}

/** Finds the log among a file's grids (`openGrids`), or throws the reason why there is none. */
export async function layoutOf(grids: Grid[], options: ReadOptions): Promise<Layout> {
  const { table, headings, mapping, warnings } = await findLog(grids, options);
  const dialect = dialectOf(headings);
  const columns = columnsOf(headings, mapping, options, dialect);
  warnings.push(...(await settleColumns(table, columns, options)));
  checkIsLog(table, headings, columns);
  return { table, headings, dialect, columns, warnings };
}

/** Finds the log among a file's grids, and reads it. */
export async function readTableLog(grids: Grid[], options: ReadOptions): Promise<ParsedLog> {
  const layout = await layoutOf(grids, options);
  const { grid } = layout.table;
  const clockOptions = clockOptionsOf(grid, layout.headings[columnsFor(layout.columns, "time")[0].index], options);
  const markers = new MarkerWords();
  const techCheck = options.contradictions === "trust" ? undefined : new TechCheck();
  const read = (): Promise<ParsedLog> =>
    withClock(grid.file, clockOptions, (clock) => readRows(layout, { options, markers, techCheck }, clock));

  let parsed = await read();
  // What the whole file shows of its markers and its labels applies to its first rows too.
  if (techCheck?.settle() || markers.learnt().length > 0) parsed = await read();

  const { facts, rejects } = parsed;
  if (facts.samples === 0 && rejects.length > 0) {
    throw new InputError(`has no row with a measurement that can be read`, {
      file: grid.file,
      line: rejects[0].source_line,
      remedy: rejects[0].reason,
    });
  }
  const names = parsed.batches.flatMap(({ texts }) => [
    ...(texts.operator?.values ?? []),
    ...(texts.cell?.values ?? []),
  ]);
  const isGuessed = !options.encoding && !facts.encoding.startsWith("utf");
  if (names.some((name) => name.includes("\ufffd") || (isGuessed && /[^ -~…]/.test(name)))) {
    facts.warnings.push(`The encoding was taken as ${facts.encoding}. If names look wrong, set ingest.encoding.`);
  }
  return parsed;
}

async function readRows(
  { table, dialect, columns, warnings }: Layout,
  { options, markers, techCheck }: Pick<TableReadState, "options" | "markers" | "techCheck">,
  clock: Clock,
): Promise<ParsedLog> {
  const { file, sheet, format = sheet === undefined ? undefined : "XLSX" } = table.grid;
  const log = new LogBuilder(file);
  for (const warning of warnings) log.warn(warning);
  const issues = noIssues();
  const place = new PositionReader(columns, table, options, log, markers, issues);
  const devices = new Devices(file);
  const values = new Float64Array(columns.length);
  const state: TableReadState = { table, dialect, options, log, place, devices, markers, techCheck, values, issues };
  const reader = new RowReader(columns, state, clock);
  await table.scan(reader.wanted, (row) => reader.take(row));
  log.records.context += table.skippedRows;
  for (const warning of table.grid.warnings?.() ?? []) log.warn(warning);
  if (log.samples.count === 0) log.warn("No row holds a radio value of a serving cell, so there are no samples.");

  const parsed = log.finish({
    format: format ? `${dialect.name} (${format})` : dialect.name,
    encoding: table.grid.encoding(),
    verified: dialect.verified,
    synthetic: table.title.some(({ cells }) => cells.some((cell) => /\bsynthetic\b/i.test(cell))),
    complete: null,
    zone_assumed: clock.zoneAssumed,
    ...summarise(columns, reader, state),
  });
  if (!devices.areSeveral()) {
    for (const batch of parsed.batches) delete batch.texts.device;
    for (const event of parsed.events) delete event.device;
  }
  return parsed;
}
