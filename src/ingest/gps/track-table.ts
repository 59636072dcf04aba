import { quote } from "../../domain/errors.js";
import type { ParsedLog } from "../../domain/log.js";
import { round } from "../../domain/round.js";
import { roleOfHeadings } from "../files/table-role.js";
import { parseAmount } from "../files/units.js";
import { isPosition } from "../fixes-builder.js";
import { LogBuilder } from "../logs/log-builder.js";
import { hasNoFix } from "../logs/tabular/words.js";
import type { ReadOptions } from "../settings.js";
import type { Source } from "../source.js";
import { clockOptionsOf } from "../table/clock-options.js";
import type { Row } from "../table/grid.js";
import { isBlank, parseDegrees } from "../table/numbers.js";
import { type Axis, axesOf, signedDegrees } from "../table/position.js";
import { openGrids, openTable, Table, topRows } from "../table/table.js";
import { type Clock, withClock } from "../time/clock.js";
import { type TrackColumns, trackColumns } from "./track-columns.js";

const NO_FIX = /^(v|void|none|no ?fix|invalid|false)$/i;

/** A track in delimited text or XLSX; undefined where no table has a time and a position. */
export async function readTrackTable(source: Source, options: ReadOptions): Promise<ParsedLog | undefined> {
  const table = await findTrack(source, options);
  if (!table) return undefined;
  const { headings } = table;
  const columns = trackColumns(headings, options.columns)!;
  if (options.contradictions === "trust") columns.fix = -1;
  const axes = axesOf(headings, table.sample, columns.lon, columns.lat);

  return withClock(source.name, clockOptionsOf(table.grid, headings[columns.time], options), async (clock) => {
    const log = new LogBuilder(source.name);
    for await (const rows of table.rows()) for (const row of rows) addRow(log, table, columns, axes, clock, row);
    log.records.context += table.skippedRows;

    const hasSpeed = columns.speed >= 0 && !Number.isNaN(columns.kmhPerSpeed);
    if (columns.speed >= 0 && !hasSpeed) {
      log.warn(`The column ${quote(headings[columns.speed])} states no unit, and is not used. Add (km/h) or (m/s).`);
    }
    const { time, date, lon, lat, speed, accuracy } = columns;
    const fills = Object.entries({ date, time, lon, lat, speed_kmh: hasSpeed ? speed : -1, accuracy_m: accuracy });
    const used = new Map(fills.filter(([, at]) => at >= 0).map(([name, at]) => [at, name === "date" ? "time" : name]));
    axes.forEach(({ side }, at) => side >= 0 && used.set(side, at ? "lat" : "lon"));
    return log.finish({
      format: "GPS table",
      encoding: table.grid.encoding(),
      verified: true,
      synthetic: table.title.some(({ cells }) => /\bsynthetic\b/i.test(cells.join(" "))),
      complete: null,
      zone_assumed: clock.zoneAssumed,
      columns_used: Object.fromEntries([...used].map(([at, name]) => [headings[at] ?? `column ${at + 1}`, name])),
      columns_ignored: headings.filter((heading, at) => heading !== "" && !used.has(at)),
    });
  });
}

async function findTrack(source: Source, options: ReadOptions): Promise<Table | undefined> {
  const table = await openTable(source, (cells) => trackColumns(cells, options.columns) !== undefined, options);
  if (table) return ["sites", "lines"].includes(roleOfHeadings(table.headings) ?? "") ? undefined : table;

  const columns = trackColumns([], options.columns);
  if (!columns) return undefined;
  for (const grid of await openGrids(source, options)) {
    const top = await topRows(grid);
    const isPlaced = ({ cells }: Row): boolean =>
      isPosition(parseDegrees(cells[columns.lon] ?? ""), parseDegrees(cells[columns.lat] ?? ""));
    if (top.some(isPlaced)) return new Table(grid, top, -1, options);
  }
  return undefined;
}

function addRow(log: LogBuilder, table: Table, columns: TrackColumns, axes: Axis[], clock: Clock, row: Row): void {
  const cell = (column: number): string => row.cells[column] ?? "";
  const misfit = table.misfit(row);
  if (misfit) return log.reject(row.line, misfit);
  const timeMs = clock.read(row.line, cell(columns.time), columns.date < 0 ? undefined : cell(columns.date));
  const [lonText, latText] = [cell(columns.lon), cell(columns.lat)];
  const [lon, lat] = [lonText, latText].map((text, at) => signedDegrees(axes[at], parseDegrees(text), row.cells));
  const isVoid = NO_FIX.test(cell(columns.status)) || (columns.fix >= 0 && hasNoFix(cell(columns.fix)));

  if ((isBlank(lonText) && isBlank(latText)) || (lon === 0 && lat === 0) || isVoid) {
    log.records.position++;
    log.lostFixes++;
  } else if (typeof timeMs === "string") {
    log.reject(row.line, timeMs);
  } else if (!isPosition(lon, lat)) {
    const remedy = isPosition(lat, lon) ? "The two columns seem to be swapped." : "Write them as WGS 84 degrees.";
    log.reject(row.line, `Longitude ${quote(lonText)} and latitude ${quote(latText)} are not a position. ${remedy}`);
  } else {
    const amount = (column: number, factor: number): number => {
      const value = parseAmount(cell(column));
      return value >= 0 ? round(value * factor, 3) : NaN;
    };
    const accuracyM = amount(columns.accuracy, columns.metresPerAccuracy) || NaN;
    log.records.position++;
    log.fixes.add(row.line, timeMs, lon, lat, amount(columns.speed, columns.kmhPerSpeed), accuracyM);
  }
}
