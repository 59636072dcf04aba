import { round } from "../../../domain/round.js";
import { KMH_PER_UNIT, METRES_PER_UNIT } from "../../files/units.js";
import { isPosition, METRES_PER_HDOP } from "../../fixes-builder.js";
import type { ReadOptions } from "../../settings.js";
import type { Row } from "../../table/grid.js";
import { isBlank, parseDecimal, parseDegrees } from "../../table/numbers.js";
import { type Axis, axesOf, signedDegrees } from "../../table/position.js";
import type { Table } from "../../table/table.js";
import type { LogBuilder } from "../log-builder.js";
import type { NumberField } from "../samples-builder.js";
import { type Column, columnsFor } from "./columns.js";
import type { Field } from "./fields.js";
import type { MarkerWords } from "./marker-words.js";
import type { IssueCounts } from "./row-issues.js";
import { hasNoFix } from "./words.js";

const LEAST_SATELLITES = 3;

/** Reads a row's position, and gives it to the row's samples and to the log's fixes. */
export class PositionReader {
  /** Each column that is read, with what it gives. */
  readonly used = new Map<Column, string>();
  /** The columns of `used` that hold numbers. */
  readonly numbers: Column[];
  /**
   * `lost`: the row says that there was no fix. `void`: it says so beside a position. `off`: it has numbers that are no
   * longitude and latitude.
   */
  state: "none" | "fix" | "lost" | "void" | "off" = "none";
  lon = NaN;
  private lat = NaN;
  private speedKmh = NaN;
  private accuracyM = NaN;
  private readonly columns: Partial<Record<"lon" | "lat" | "speed" | "accuracy" | "fix" | "satellites", Column>>;
  private readonly axes: [Axis, Axis] | undefined;
  private readonly kmhPerUnit: number;
  private readonly metresPerAccuracy: number;
  /** In a column of fix types, 2 and 3 count dimensions, and 1 is no fix. NMEA's quality 6 is an estimate. */
  private readonly noFixCodes: string[];
  private readonly fields: NumberField[];

  constructor(
    columns: Column[],
    table: Table,
    options: ReadOptions,
    private readonly log: LogBuilder,
    private readonly markers: MarkerWords,
    private readonly issues: IssueCounts,
  ) {
    const best = (field: Field): Column | undefined => columnsFor(columns, field).at(0);
    const [lon, lat, mps] = [best("lon"), best("lat"), best("speed_m_per_s")];
    const speed = mps ?? best("speed_kmh");
    const accuracy = best("accuracy_m") ?? best("hdop");
    const [fix, satellites] = options.contradictions === "trust" ? [] : [best("fix"), best("satellites")];
    this.columns = lon && lat ? { lon, lat, speed, accuracy, fix, satellites } : { speed };
    for (const column of Object.values(this.columns)) if (column) this.used.set(column, column.field!);
    this.numbers = [...this.used.keys()].filter((column) => column !== fix);
    this.axes = lon && lat && axesOf(table.headings, table.sample, lon.index, lat.index, options);
    this.axes?.forEach(({ side }, at) => side in columns && this.used.set(columns[side], at ? "lat" : "lon"));
    this.kmhPerUnit = KMH_PER_UNIT[mps || speed?.unit === "ms" ? "m/s" : (speed?.unit ?? "")] ?? 1;
    const accuracyUnit = options.contradictions === "trust" ? "m" : (accuracy?.unit ?? "m");
    this.metresPerAccuracy = accuracy?.field === "hdop" ? METRES_PER_HDOP : (METRES_PER_UNIT[accuracyUnit] ?? 1);
    const isOfTypes = /type|mode/.test(fix?.key ?? "") && table.sample.some(({ cells }) => cells[fix!.index] === "3");
    this.noFixCodes = isOfTypes ? ["1"] : /quality/.test(fix?.key ?? "") ? ["6"] : [];
    this.fields = (["lon", "lat", "speed_kmh", "position_error_m"] as const).map((name) => log.samples.number(name));
  }

  /** Reads a row's position and speed. Gives the column that cannot be read, if there is one. */
  read(row: Row): Column | undefined {
    const { lon, lat, speed, accuracy } = this.columns;
    const speedValue = decimalIn(row, speed) + 0;
    this.speedKmh = this.kmhPerUnit === 1 ? speedValue : round(speedValue * this.kmhPerUnit, 3);
    this.state = "none";
    this.lon = NaN;
    if (!lon || !lat) return undefined;
    const x = this.degreesIn(row, lon);
    const y = this.degreesIn(row, lat);
    if (Number.isNaN(x) || Number.isNaN(y)) return undefined;
    if (x === Infinity || y === Infinity) return x === Infinity ? lon : lat;
    this.lon = signedDegrees(this.axes![0], x, row.cells) + 0;
    this.lat = signedDegrees(this.axes![1], y, row.cells) + 0;
    const accuracyM = decimalIn(row, accuracy) * this.metresPerAccuracy;
    this.accuracyM = accuracyM > 0 ? accuracyM : NaN;
    if (isPosition(this.lon, this.lat) && !(x === -1 && y === -1)) this.state = this.isVoid(row) ? "void" : "fix";
    else this.state = Math.abs(this.lon) <= 1 && Math.abs(this.lat) <= 1 ? "lost" : "off";
    return undefined;
  }

  /** Writes the row last read to the open sample. */
  write(): void {
    const { fields, state } = this;
    fields[2].set(this.speedKmh);
    if (state === "fix") {
      fields[0].set(this.lon);
      fields[1].set(this.lat);
      fields[3].set(this.accuracyM);
    } else if (state !== "none") {
      fields[0].nulled++;
      fields[1].nulled++;
    }
  }

  /** Adds the row last read to the fixes, or counts it as lost. */
  note(line: number, timeMs: number): void {
    const speedKmh = this.speedKmh >= 0 ? this.speedKmh : NaN;
    if (this.state === "fix") this.log.fixes.add(line, timeMs, this.lon, this.lat, speedKmh, this.accuracyM);
    else if (this.state !== "none") this.log.lostFixes++;
    if (this.state === "off") this.issues.offGlobe++;
    if (this.state === "void") this.issues.noFix++;
  }

  /** Reads a coordinate. Gives NaN for no value, and Infinity for text that cannot be read. */
  private degreesIn({ line, cells, numbers }: Row, { index }: Column): number {
    if (numbers && numbers[index] !== Infinity) return numbers[index];
    if (isBlank(cells[index])) return NaN;
    const degrees = parseDegrees(cells[index]);
    return Number.isNaN(degrees) && !this.markers.note(cells[index], line) ? Infinity : degrees;
  }

  private isVoid(row: Row): boolean {
    const { fix, satellites } = this.columns;
    const word = fix ? (row.cells[fix.index] ?? "") : "";
    if (word !== "" && (hasNoFix(word) || this.noFixCodes.includes(word))) return true;
    const count = decimalIn(row, satellites);
    return count >= 0 && count < LEAST_SATELLITES;
  }
}

function decimalIn({ cells, numbers }: Row, column: Column | undefined): number {
  if (!column) return NaN;
  return numbers && numbers[column.index] !== Infinity
    ? numbers[column.index]
    : parseDecimal(cells[column.index] ?? "");
}
