import { InputError, quote } from "../../../domain/errors.js";
import { levelMetricOf, type Tech, TECHS } from "../../../domain/metrics.js";
import type { Row } from "../../table/grid.js";
import { isBlank } from "../../table/numbers.js";
import type { TextField } from "../samples-builder.js";
import { type Column, columnsFor } from "./columns.js";
import { type Device, withContext } from "./devices.js";
import { EventReader } from "./events.js";
import type { Field } from "./fields.js";
import { isCarrierPower } from "./names.js";
import { type RadioWriter, radioWriters } from "./radio.js";
import type { TableReadState } from "./reading.js";
import { ServingCellWriter } from "./serving-cell.js";
import { modeOf, modeOfMessage, techOf } from "./words.js";

const CONTEXT: Field[] = ["tech", "operator", "mcc", "mnc", "cell", "node", "cell_code", "area_code", "channel"];

/** Turns rows into samples and events through one set of columns: the whole table's, or one handset's. */
export class ColumnGroup {
  readonly radio: Record<Tech, RadioWriter>;
  private readonly events: EventReader;
  private readonly writers: RadioWriter[];
  private readonly cells: Record<Tech, ServingCellWriter>;
  /** These write the cell of a row's second technology, since the general cell columns describe the first. */
  private readonly ownCells: Record<Tech, ServingCellWriter>;
  private readonly columnAt: Record<"tech" | "mode" | "message", number>;
  private readonly columnLists: Record<"device" | "shared" | "context" | "identity", number[]>;
  /** The technology of a level that several could share, on a row that states none. */
  private readonly defaultTech: Tech | undefined;
  private readonly texts: Record<"device" | "tech" | "mode", TextField>;

  constructor(
    private readonly name: string | undefined,
    private readonly columns: Column[],
    private readonly state: TableReadState,
  ) {
    const { table, dialect, options, log } = state;
    const indices = (...fields: Field[]): number[] =>
      fields.flatMap((field) => columnsFor(columns, field)).map(({ index }) => index);
    const cellWriters = (ownOnly: boolean): Record<Tech, ServingCellWriter> =>
      Object.fromEntries(
        TECHS.map((tech) => [tech, new ServingCellWriter(tech, columns, table, log.samples, dialect, ownOnly)]),
      ) as Record<Tech, ServingCellWriter>;
    this.radio = radioWriters(columns, log.samples, dialect);
    this.writers = Object.values(this.radio).filter(({ signs }) => signs.length > 0);
    this.cells = cellWriters(false);
    this.ownCells = cellWriters(true);
    this.columnAt = {
      tech: indices("tech")[0] ?? -1,
      mode: indices("mode")[0] ?? -1,
      message: indices("message")[0] ?? -1,
    };
    const handsetOperators = columns.filter(({ tellsHandset }) => tellsHandset).map(({ index }) => index);
    this.columnLists = {
      device: name ? [] : [...indices("device"), ...handsetOperators],
      shared: indices("level_dbm", "quality"),
      context: indices(...CONTEXT),
      identity: indices("cell", "channel"),
    };
    this.texts = { device: log.samples.text("device"), tech: log.samples.text("tech"), mode: log.samples.text("mode") };

    const hinted = columns
      .filter(({ field, techs }) => techs && CONTEXT.includes(field!))
      .map(({ techs }) => techs![0]);
    const shown = new Set([...this.writers.map(({ tech }) => tech), ...hinted]);
    this.defaultTech = options.tech ?? (shown.size === 1 && this.columnAt.tech < 0 ? [...shown][0] : undefined);
    this.events = new EventReader(indices("event"), this.columnAt.tech, this.defaultTech, log.events);
    const level = columns.find(({ index }) => index === this.columnLists.shared[0]);
    if (level && !this.defaultTech && this.columnAt.tech < 0 && this.writers.length === 0) {
      throw new InputError(`does not say which technology the column ${quote(level.label)} measures`, {
        file: table.grid.file,
        line: table.headerLine || undefined,
        remedy: isCarrierPower(level)
          ? "If it is GSM, set ingest.tech to GSM. In UMTS, LTE and NR this is the whole carrier's power: export RSCP or RSRP."
          : "Set ingest.tech to GSM, UMTS, LTE or NR, or name the technology's column under ingest.columns.tech.",
      });
    }
  }

  /** The columns other than radio values that are read. */
  used(): Column[] {
    const indices = [...Object.values(this.columnAt), ...this.columnLists.device, ...this.events.columns];
    const cellColumns = Object.values(this.cells).flatMap((writer) => writer.used);
    return this.columns.filter((column) => indices.includes(column.index) || cellColumns.includes(column));
  }

  /** Lists the columns of `used`, and those that only tell whether a row is of another cell. */
  watched(): Column[] {
    return [...this.used(), ...this.columns.filter(({ index }) => this.columnLists.context.includes(index))];
  }

  /** Gives the technology's column if this row holds an unknown word there. */
  unreadable(cells: string[]): Column | undefined {
    const word = cellAt(cells, this.columnAt.tech);
    return techOf(word) || isBlank(word) ? undefined : this.columns.find(({ index }) => index === this.columnAt.tech);
  }

  /** Reads a row, and says what kind of record it was, if any. */
  take(row: Row, timeMs: number): "measurement" | "event" | "context" | undefined {
    const device = this.state.devices.of(this.name, row.cells, this.columnLists.device, row.line);
    const events = this.events.take(row, timeMs, device);
    const cells = device.context
      ? withContext(row.cells, device, this.columnLists.identity, this.columnAt.tech)
      : row.cells;
    if (this.takeSamples(row.line, timeMs, cells, device)) return "measurement";

    const told = this.columnLists.context.filter((index) => !isBlank(row.cells[index]));
    for (const index of told) (device.context ??= new Map()).set(index, row.cells[index]);
    const mode = modeOf(cellAt(row.cells, this.columnAt.mode));
    if (mode) device.mode = mode;
    return events ?? (told.length > 0 || mode ? "context" : undefined);
  }

  private takeSamples(line: number, timeMs: number, cells: string[], device: Device): boolean {
    const { values, log, issues, techCheck } = this.state;
    const label = techOf(cellAt(cells, this.columnAt.tech));
    const isChecked = techCheck && label && label !== "none" && label !== "other";
    const stated = isChecked
      ? techCheck.techOf(label, cells, this.cells[label].identity, this.radio, this.state)
      : label;
    const before = log.samples.count;
    if (stated === "other") {
      issues.otherTech++;
    } else if (stated === "unknown") {
      this.startEmpty(line, timeMs, cells, device);
    } else if (stated && stated !== "none") {
      if (this.radio[stated].hasValueIn(values)) {
        this.start(line, timeMs, cells, device, stated).write(cells, this.state.place.lon);
        this.radio[stated].write(values, false);
      }
      for (const writer of this.writers) {
        if (writer.tech === stated || !this.isBeside(writer, stated)) continue;
        // LTE and NR serve a handset together; any other technology beside the row's is a neighbour or stale.
        if (![stated, writer.tech].every((tech) => tech === "LTE" || tech === "NR")) issues.notServing++;
        else {
          this.start(line, timeMs, cells, device, writer.tech);
          this.ownCells[writer.tech].write(cells, NaN);
          writer.write(values, true);
        }
      }
    } else {
      this.takeUnstated(line, timeMs, cells, device);
    }
    return log.samples.count > before;
  }

  /** A row that states no technology gives a sample for each that it has measured. Markers alone give just one. */
  private takeUnstated(line: number, timeMs: number, cells: string[], device: Device): void {
    const { values } = this.state;
    let first: RadioWriter | undefined;
    let shown = 0;
    for (const writer of this.writers) if (writer.isShownBy(values) && shown++ === 0) first = writer;
    const measured =
      shown > 1 ? this.writers.filter((writer) => writer.isShownBy(values) && writer.isMeasuredIn(values)) : [];
    for (const writer of measured) this.takeShown(writer, line, timeMs, cells, device);
    if (measured.length > 0) return;
    if (first) return this.takeShown(first, line, timeMs, cells, device);
    if (!this.columnLists.shared.some((index) => !Number.isNaN(values[index]))) return;
    if (this.defaultTech) return this.takeShown(this.radio[this.defaultTech], line, timeMs, cells, device);
    this.startEmpty(line, timeMs, cells, device);
    this.state.issues.noTech++;
  }

  private takeShown(writer: RadioWriter, line: number, timeMs: number, cells: string[], device: Device): void {
    const { options, place, values } = this.state;
    const isNr = writer.tech === "LTE" && options.tech === "NR" && this.radio.NR.signs.length === 0;
    this.start(line, timeMs, cells, device, isNr ? "NR" : writer.tech).write(cells, place.lon);
    writer.write(values, writer.tech !== this.defaultTech);
  }

  /** A level of no known technology has no column, so its sample has no value. */
  private startEmpty(line: number, timeMs: number, cells: string[], device: Device): void {
    this.state.log.samples.number(levelMetricOf(device.tech ?? "GSM").name).nulled++;
    this.start(line, timeMs, cells, device, undefined);
  }

  /** Whether the row has a value of `writer`'s technology in a column that the stated one does not read. */
  private isBeside(writer: RadioWriter, stated: Tech): boolean {
    const { values } = this.state;
    const { feeds } = this.radio[stated];
    for (const index of writer.levels) {
      if (values[index] < 0 && !feeds.some(({ column }) => column.index === index)) return writer.isMeasuredIn(values);
    }
    return false;
  }

  private start(line: number, timeMs: number, cells: string[], device: Device, tech?: Tech): ServingCellWriter {
    this.state.log.samples.start(line, timeMs);
    this.state.place.write();
    this.texts.device.set(device.label);
    this.texts.tech.set(tech);
    const told = this.columnAt.mode < 0 ? undefined : modeOf(cells[this.columnAt.mode] ?? "");
    const implied =
      this.columnAt.message < 0 || tech !== "GSM" ? undefined : modeOfMessage(cells[this.columnAt.message] ?? "");
    this.texts.mode.set(told ?? implied ?? device.mode);
    device.hasSamples = true;
    device.tech = tech ?? device.tech;
    return this.cells[tech ?? "GSM"];
  }
}

/** Gives empty text if the table has no such column (-1), or the row stops before it. */
function cellAt(cells: string[], index: number): string {
  return index < 0 ? "" : (cells[index] ?? "");
}
