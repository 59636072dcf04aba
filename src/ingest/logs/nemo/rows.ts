import type { Tech } from "../../../domain/metrics.js";
import type { NumberColumn } from "../../../domain/sample.js";
import type { NumberField, SamplesBuilder, TextField } from "../samples-builder.js";

/** A GSM handset reports once in each SACCH multiframe. */
const REPORTING_PERIOD_MS = 480;
/** The records of one report may be stamped this far apart. */
const SAME_REPORT_MS = 20;
/** A power level or timing advance older than this says nothing of a report. */
const CONTROL_HOLDS_MS = 2000;

/** There is a bit for each kind of record in a measurement report. A row takes at most one record of each kind. */
export const PART = { cell: 1, quality: 2, erasures: 4, ratio: 8 } as const;

const PLAIN_COLUMNS = [
  "ci_db",
  "rscp_dbm",
  "ecno_db",
  "umts_fer_pct",
  "rsrp_dbm",
  "rsrq_db",
  "sinr_db",
  "area_code",
  "channel",
  "carrier_mhz",
] as const;

/** A GSM quantity measured over all frames (Full) and over those sent under DTX (Sub). */
export class SubAndFull {
  private readonly best: NumberField;
  private readonly full: NumberField;

  constructor(samples: SamplesBuilder, best: NumberColumn, full: NumberColumn) {
    this.best = samples.number(best);
    this.full = samples.number(full);
  }

  set(full: number, sub: number): void {
    const fullIsValid = this.full.set(full);
    if (!this.best.set(sub) && (fullIsValid || Number.isNaN(sub))) this.best.set(full);
  }
}

/** A value that the network commands. It is no measurement, so it starts no row, and may wait for the next. */
export interface Control {
  field: NumberField;
  waiting?: { tech: Tech; timeMs: number; value: number };
}

/** Decides which row each radio record belongs to, and stamps new rows with the handset's state. */
export class Rows {
  operator: string | undefined;
  inCall = false;
  readonly rxlev: SubAndFull;
  readonly rxqual: SubAndFull;
  readonly fer: SubAndFull;
  /** The columns that a record sets as they stand. */
  readonly columns: Record<(typeof PLAIN_COLUMNS)[number], NumberField>;
  readonly powerLevel: Control;
  readonly timingAdvance: Control;

  private tech: Tech | undefined;
  private timeMs = NaN;
  private parts = 0;
  private lastCell = { id: NaN, name: "" };
  private readonly fields: {
    line: NumberField;
    time: NumberField;
    tech: TextField;
    mode: TextField;
    operator: TextField;
    cell: TextField;
  };

  constructor(private readonly samples: SamplesBuilder) {
    this.rxlev = new SubAndFull(samples, "rxlev_dbm", "rxlev_full_dbm");
    this.rxqual = new SubAndFull(samples, "rxqual", "rxqual_full");
    this.fer = new SubAndFull(samples, "fer_pct", "fer_full_pct");
    this.columns = Object.fromEntries(PLAIN_COLUMNS.map((name) => [name, samples.number(name)])) as Rows["columns"];
    this.powerLevel = { field: samples.number("ms_power_level") };
    this.timingAdvance = { field: samples.number("timing_advance") };
    this.fields = {
      line: samples.number("source_line"),
      time: samples.number("time"),
      tech: samples.text("tech"),
      mode: samples.text("mode"),
      operator: samples.text("operator"),
      cell: samples.text("cell"),
    };
  }

  /** Starts the row of a serving cell, or takes over one that the same report's other records have just started. */
  startCell(tech: Tech, line: number, timeMs: number, parts: number = PART.cell): void {
    if (this.isOpen(tech, timeMs, SAME_REPORT_MS) && !(this.parts & parts)) {
      this.fields.line.set(line);
      this.fields.time.set((this.timeMs = timeMs));
    } else {
      this.start(tech, line, timeMs);
    }
    this.parts |= parts;
  }

  /** Makes the open row the one for this part: that of its reporting period if it lacks the part, else a new one. */
  joinOrStart(part: number, tech: Tech, line: number, timeMs: number): void {
    if (this.parts & part || !this.isOpen(tech, timeMs, REPORTING_PERIOD_MS)) this.start(tech, line, timeMs);
    this.parts |= part;
  }

  /** Names the open row's cell by its identity, else by channel and code. NaN is unknown. */
  setCell(id: number, channel: number, code: number, areaCode: number): void {
    if (id >= 0 && id !== this.lastCell.id) this.lastCell = { id, name: String(id) };
    if (id >= 0) this.fields.cell.set(this.lastCell.name);
    else if (!Number.isNaN(channel)) this.fields.cell.set(`${channel}/${Number.isNaN(code) ? "" : code}`);
    this.columns.channel.set(channel);
    this.columns.area_code.set(areaCode);
  }

  setControl(control: Control, tech: Tech, timeMs: number, value: number): void {
    if (this.isOpen(tech, timeMs, REPORTING_PERIOD_MS) && !control.field.isSet()) control.field.set(value);
    else control.waiting = { tech, timeMs, value };
  }

  private isOpen(tech: Tech, timeMs: number, withinMs: number): boolean {
    return tech === this.tech && timeMs >= this.timeMs && timeMs < this.timeMs + withinMs;
  }

  private start(tech: Tech, line: number, timeMs: number): void {
    this.samples.start(line, timeMs);
    this.tech = tech;
    this.timeMs = timeMs;
    this.parts = 0;
    this.fields.tech.set(tech);
    this.fields.mode.set(this.inCall ? "dedicated" : "idle");
    this.fields.operator.set(this.operator);
    this.takeWaiting(this.powerLevel);
    this.takeWaiting(this.timingAdvance);
  }

  private takeWaiting(control: Control): void {
    const { waiting } = control;
    if (!waiting || waiting.tech !== this.tech) return;
    if (this.timeMs - waiting.timeMs <= CONTROL_HOLDS_MS) control.field.set(waiting.value);
    control.waiting = undefined;
  }
}
