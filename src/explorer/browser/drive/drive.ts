import type { Vector } from "apache-arrow";
import type { EventKind } from "../../../domain/log.js";
import { METRICS } from "../../../domain/metrics.js";
import { sqlString } from "../../../domain/quote-sql.js";
import type { Engine } from "../engine.js";

const NUMBERS = [
  ...METRICS.map(({ name }) => name),
  ...(["umts_fer_pct", "distance_m", "e_v_per_m", "b_ut", "lon", "lat", "speed_kmh", "source_line"] as const),
];
const TEXTS = ["mode", "operator", "line_id", "tower_id"] as const;

export type NumberName = (typeof NUMBERS)[number];

export interface DriveEvent {
  time_ms: number;
  kind: EventKind;
  detail: string | null;
  source_line: number;
  lon: number | null;
  lat: number | null;
}

/** One handset's samples in one log, as columns in the order of time. NaN is NULL. */
export interface Drive {
  log: string;
  timesMs: Float64Array;
  numbers: Record<NumberName, Float64Array>;
  techs: (string | null)[];
  cells: (string | null)[];
  /** These are read only at the cursor, so they stay undecoded. */
  texts: Record<(typeof TEXTS)[number], Vector>;
  events: DriveEvent[];
}

/** A log, or one handset of a log that holds several. */
export interface DriveEntry {
  log: string;
  device: string | null;
  samples: number;
  first_ms: number;
}

/** The schema of the report's own tables, which tables created in the SQL box could otherwise hide. */
export const REPORT = "report.main";

export function listDrives(engine: Engine): Promise<DriveEntry[]> {
  return engine.rows(`
    SELECT log, device, count(*)::DOUBLE AS samples, epoch_ms(min(time))::DOUBLE AS first_ms
    FROM ${REPORT}.samples WHERE time IS NOT NULL AND log IS NOT NULL GROUP BY ALL ORDER BY log, device`);
}

/** The handset whose sample lies nearest to a time. */
export async function deviceAt(engine: Engine, log: string, timeMs: number): Promise<string | null> {
  const [nearest] = await engine.rows<{ device: string | null }>(`
    SELECT device FROM ${REPORT}.samples WHERE log = ${sqlString(log)}
    ORDER BY abs(epoch_ms(time) - ${timeMs}), device LIMIT 1`);
  return nearest.device;
}

export async function loadDrive(engine: Engine, { log, device }: DriveEntry): Promise<Drive> {
  const ofLog = `log = ${sqlString(log)} AND time IS NOT NULL`;
  const numbers = NUMBERS.map((name) => `coalesce(${name}::DOUBLE, 'NaN') AS ${name}`);
  // A report of an earlier release lacks the columns of later metrics.
  const allMetrics = `SELECT ${METRICS.map(({ name }) => `NULL::DOUBLE AS ${name}`)} WHERE false`;
  const table = await engine.table(`
    SELECT epoch_ms(time)::DOUBLE AS time_ms, tech, cell, ${[...numbers, ...TEXTS]}
    FROM (FROM ${REPORT}.samples UNION ALL BY NAME ${allMetrics})
    WHERE ${ofLog} AND device ${device === null ? "IS NULL" : `= ${sqlString(device)}`} ORDER BY time, source_line`);
  const events = await engine.rows<DriveEvent>(`
    SELECT epoch_ms(time)::DOUBLE AS time_ms, kind, detail, source_line::DOUBLE AS source_line, lon, lat
    FROM ${REPORT}.events WHERE ${ofLog} ORDER BY time, source_line`);
  const column = (name: string): Vector => table.getChild(name)!;
  return {
    log,
    timesMs: column("time_ms").toArray(),
    numbers: Object.fromEntries(NUMBERS.map((name) => [name, column(name).toArray()])) as Drive["numbers"],
    techs: [...column("tech")],
    cells: [...column("cell")],
    texts: Object.fromEntries(TEXTS.map((name) => [name, column(name)])) as Drive["texts"],
    events,
  };
}

/** The first row at or after a time; the count of rows where there is none. */
export function firstRowFrom({ timesMs }: Drive, timeMs: number): number {
  let [low, high] = [0, timesMs.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timesMs[middle] < timeMs) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function rowNearest(drive: Drive, timeMs: number): number {
  const { timesMs } = drive;
  const after = Math.min(firstRowFrom(drive, timeMs), timesMs.length - 1);
  return after > 0 && timeMs - timesMs[after - 1] < timesMs[after] - timeMs ? after - 1 : after;
}

export function isLoss({ kind }: DriveEvent): boolean {
  return kind === "call_drop" || kind.endsWith("_failure");
}
