import type { Tech } from "./metrics.js";
import type { NumberColumn, SampleBatch } from "./sample.js";
import type { ColumnSpec, TableSpec } from "./table.js";

/** Valid positions in the order of their file. Speed and accuracy are NaN where the file gives none. */
export interface Fixes {
  sourceLine: Float64Array;
  timeMs: Float64Array;
  lon: Float64Array;
  lat: Float64Array;
  speedKmh: Float64Array;
  accuracyM: Float64Array;
}

export const EVENT_KINDS = [
  "call_attempt",
  "call_connected",
  "call_end",
  "call_drop",
  "call_failure",
  "handover_attempt",
  "handover",
  "handover_failure",
  "reselection",
] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

export interface LogEvent {
  source_line: number;
  /** Milliseconds since 1970, UTC. */
  time: number;
  kind: EventKind;
  tech: Tech | null;
  /** The logger's status and cause codes. Never a phone number. */
  detail: string | null;
  /** As in `samples`: set only where one log holds several handsets. */
  device?: string | null;
}

export interface PlacedEvent extends LogEvent {
  lon: number | null;
  lat: number | null;
  line_id: string | null;
  distance_m: number | null;
}

export interface Reject {
  source_line: number;
  reason: string;
}

/** Every record of a file is counted under exactly one of these. */
export interface RecordCounts {
  /** Records that gave radio values to a sample. */
  measurement: number;
  /** Records that gave a position, or said that there was none, and no radio value. */
  position: number;
  /** Records of a call or a handover. */
  event: number;
  /** Headers, and records that set the state in which later ones are read. */
  context: number;
  /** Records that are well formed but of no use here, such as neighbour cells. */
  passed_over: number;
  rejected: number;
}

/** What reading a log found. It depends on the log's bytes and the ingest settings, never on the file's name. */
export interface LogFacts {
  format: string;
  encoding: string;
  /** False where no real file of this format, or of some records in it, was available to check the reader against. */
  verified: boolean;
  /** The file says that it is synthetic. */
  synthetic: boolean;
  /** The file holds its format's closing record; null where the format has none. */
  complete: boolean | null;
  /** The file states no zone and none was set, so its times were taken as UTC. */
  zone_assumed: boolean;
  /** Maps each heading or record name that was used to the column that it fills. */
  columns_used: Record<string, string>;
  columns_ignored: string[];
  records: RecordCounts;
  samples: number;
  fixes: number;
  lost_fixes: number;
  events: number;
  /** How many sentinels and out-of-range values became NULL, in each column. */
  nulled: Partial<Record<NumberColumn, number>>;
  /** The earliest time of any sample, fix or event; null where there are none. */
  first_time_ms: number | null;
  last_time_ms: number | null;
  /** Whole sentences, without the file's name. */
  warnings: string[];
}

export interface ParsedLog {
  facts: LogFacts;
  batches: SampleBatch[];
  fixes: Fixes;
  events: LogEvent[];
  rejects: Reject[];
}

const SOURCE: ColumnSpec[] = [
  { name: "log", type: "text", description: "The log's file name" },
  { name: "source_line", type: "integer", description: "The line of that file, from 1" },
];

const WHEN_AND_WHERE: ColumnSpec[] = [
  { name: "time", type: "time", description: "UTC" },
  { name: "lon", type: "double", unit: "°", description: "Longitude, WGS 84" },
  { name: "lat", type: "double", unit: "°", description: "Latitude, WGS 84" },
];

export const FIXES: TableSpec = {
  name: "fixes",
  description: "Valid GPS positions, from the logs and from separate tracks",
  columns: [
    ...SOURCE,
    ...WHEN_AND_WHERE,
    { name: "speed_kmh", type: "double", unit: "km/h", description: "Speed as logged" },
    { name: "accuracy_m", type: "double", unit: "m", description: "Accuracy as logged, or from HDOP" },
  ],
};

export const EVENTS: TableSpec = {
  name: "events",
  description: "Calls, drops and handovers",
  columns: [
    ...SOURCE,
    ...WHEN_AND_WHERE,
    { name: "kind", type: "text", description: EVENT_KINDS.join(", ") },
    { name: "tech", type: "text", description: "GSM, UMTS, LTE or NR" },
    { name: "detail", type: "text", description: "The logger's status and cause codes" },
    { name: "line_id", type: "text", description: "The nearest overhead line within the search radius" },
    { name: "distance_m", type: "double", unit: "m", description: "Distance to that line" },
    { name: "device", type: "text", description: "The handset's label, where one log holds several" },
  ],
};

export const REJECTS: TableSpec = {
  name: "rejects",
  description: "Records that could not be read",
  columns: [...SOURCE, { name: "reason", type: "text", description: "What was wrong, with the value found" }],
};
