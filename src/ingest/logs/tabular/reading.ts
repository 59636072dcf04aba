import type { ReadOptions } from "../../settings.js";
import type { Table } from "../../table/table.js";
import type { LogBuilder } from "../log-builder.js";
import type { Devices } from "./devices.js";
import type { Dialect } from "./dialects.js";
import type { MarkerWords } from "./marker-words.js";
import type { PositionReader } from "./position-reader.js";
import type { IssueCounts } from "./row-issues.js";
import type { TechCheck } from "./tech-check.js";

/** The state that the column readers share while a table is read. */
export interface TableReadState {
  table: Table;
  dialect: Dialect;
  options: ReadOptions;
  log: LogBuilder;
  place: PositionReader;
  devices: Devices;
  markers: MarkerWords;
  /** This is undefined when `ingest.contradictions` is `trust`. */
  techCheck: TechCheck | undefined;
  /** The open row's radio values by column; NaN for blank. */
  values: Float64Array;
  issues: IssueCounts;
}
