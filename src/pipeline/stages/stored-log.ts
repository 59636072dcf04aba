/**
 * A parsed log as the store keeps it, so that new lines or settings need no second parse. Its samples and fixes are
 * not written twice: they are the files of its views, together with the few logged values that locating replaced.
 */
import { FIXES, type ParsedLog } from "../../domain/log.js";
import { READ_COLUMNS, type SampleBatch, SAMPLES } from "../../domain/sample.js";
import { type Batch, type ColumnSpec, numbersOf } from "../../domain/table.js";
import { decodeParquet, encodeParquet } from "../../store/parquet/file.js";
import type { Store } from "../../store/store.js";
import { fixBatches, fixesOf, putRows } from "./log-tables.js";
import type { LogFiles, StoredLogFiles } from "./results.js";

/** A log whose batches are read one at a time, so that each can be freed before the next. */
export type OpenLog = Omit<ParsedLog, "batches" | "facts"> & { batches: Iterable<SampleBatch> };

/**
 * The parts of a log that its views' files lack. `replaced` has a small Parquet file for each batch that was placed.
 */
type LogRemainder = Omit<OpenLog, "batches" | "fixes"> & { replaced: Uint8Array[] };

/** The logged columns that locating may fill in or correct. */
const LOCATED = ["lon", "lat", "speed_kmh", "position_error_m"] as const;
const LOCATED_COLUMNS: ColumnSpec[] = READ_COLUMNS.filter(({ name }) => LOCATED.some((other) => other === name));

/** In a file of replaced values NULL means "not replaced", so this stands for a logged NULL. */
const LOGGED_NULL = Infinity;

/** Keeps the logged values that locating replaces, so that the parsed log can be rebuilt from its placed samples. */
export class LoggedValueKeeper {
  private readonly replaced: Uint8Array[] = [];

  constructor(private readonly log: OpenLog) {}

  /** Takes each batch's columns as they were read, and the same rows once they are located. */
  note(logged: SampleBatch["numbers"], located: SampleBatch): void {
    const { length } = located;
    const batch: Batch = { length, numbers: {}, texts: {} };
    // Columns that share a vector are encoded once.
    const unlogged = new Float64Array(length).fill(LOGGED_NULL);
    for (const name of LOCATED) {
      batch.numbers[name] = logged[name] ? replacedValues(logged[name], numbersOf(located, name)) : unlogged;
    }
    const { buffer, byteOffset, byteLength } = Buffer.concat([...encodeParquet(LOCATED_COLUMNS, [batch])].flat());
    this.replaced.push(new Uint8Array(buffer, byteOffset, byteLength));
  }

  /** `views` must hold every sample and fix of the log. */
  store(views: LogFiles, store: Store): StoredLogFiles {
    const { batches, fixes, ...rest } = this.log;
    const parsed = store.putPacked({ ...rest, replaced: this.replaced } satisfies LogRemainder);
    return { parsed, all_samples: views.samples, all_fixes: views.fixes };
  }
}

/** Stores a log that is not placed whole, since it lies partly or wholly outside the chosen days. */
export function storeUnplaced(log: OpenLog, name: string, store: Store): StoredLogFiles {
  const samples = putRows(store, SAMPLES, name, log.batches);
  return new LoggedValueKeeper(log).store(
    { samples, fixes: putRows(store, FIXES, name, fixBatches(log.fixes)) },
    store,
  );
}

/** Rebuilds the log as it was parsed. Gives undefined if one of its files is missing or damaged. */
export function reopenLog(files: StoredLogFiles, store: Store): OpenLog | undefined {
  const remainder = store.readPacked<LogRemainder>(files.parsed);
  const [samples, fixes] = [files.all_samples, files.all_fixes].map((file) => (file ? store.read(file) : null));
  if (!remainder || samples === undefined || fixes === undefined) return undefined;
  const { replaced, ...rest } = remainder;
  return {
    ...rest,
    fixes: fixesOf(fixes ? [...decodeParquet(FIXES.columns, fixes)] : []),
    batches: samples ? loggedBatches(samples, replaced) : [],
  };
}

function* loggedBatches(samples: Uint8Array, replaced: Uint8Array[]): Generator<SampleBatch> {
  let index = 0;
  for (const batch of decodeParquet(READ_COLUMNS, samples)) {
    delete batch.texts.log;
    const [old] = index < replaced.length ? decodeParquet(LOCATED_COLUMNS, replaced[index++]) : [];
    for (const [name, values] of Object.entries(old?.numbers ?? {})) {
      batch.numbers[name] = putBack(values!, numbersOf(batch, name));
    }
    yield batch;
  }
}

function replacedValues(logged: Float64Array, located: Float64Array): Float64Array {
  const values = new Float64Array(located.length).fill(LOGGED_NULL);
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(logged[row])) values[row] = logged[row] === located[row] ? NaN : logged[row];
  }
  return values;
}

function putBack(replaced: Float64Array, located: Float64Array): Float64Array {
  return replaced.map((value, row) => (Number.isNaN(value) ? located[row] : value === LOGGED_NULL ? NaN : value));
}
