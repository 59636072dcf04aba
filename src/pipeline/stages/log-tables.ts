import { EVENTS, FIXES, type Fixes, type PlacedEvent, type Reject, REJECTS } from "../../domain/log.js";
import {
  type Batch,
  batchFromRows,
  constantText,
  greatestOf,
  leastOf,
  numbersOf,
  type TableSpec,
  textFromIndices,
} from "../../domain/table.js";
import { BATCH_ROWS } from "../../ingest/logs/samples-builder.js";
import type { ViewFile } from "../../store/manifest.js";
import { encodeParquet } from "../../store/parquet/file.js";
import type { Store } from "../../store/store.js";
import { isWithin, type Period } from "../settings/days.js";
import type { LogFiles } from "./results.js";

/** The field of `Fixes` behind each column of the view. */
const FIX_FIELDS = {
  source_line: "sourceLine",
  time: "timeMs",
  lon: "lon",
  lat: "lat",
  speed_kmh: "speedKmh",
  accuracy_m: "accuracyM",
} as const satisfies Record<string, keyof Fixes>;

/** Stores one log's rows of a view, with the times that they span. No rows make no file. */
export function putRows(store: Store, view: TableSpec, log: string, batches: Iterable<Batch>): ViewFile | undefined {
  let [firstMs, lastMs] = [Infinity, -Infinity];
  function* named(): Generator<Batch> {
    for (const batch of batches) {
      if (batch.length === 0) continue;
      const { time } = batch.numbers;
      if (time) [firstMs, lastMs] = [Math.min(firstMs, leastOf(time)), Math.max(lastMs, greatestOf(time))];
      yield { ...batch, texts: { ...batch.texts, log: constantText(log, batch.length) } };
    }
  }
  const rows = named();
  const first = rows.next();
  if (first.done) return undefined;
  const file = store.put(view.name, "parquet", encodeParquet(view.columns, startingWith(first.value, rows)));
  return firstMs > lastMs ? file : { ...file, times_ms: [Math.floor(firstMs), Math.floor(lastMs)] };
}

function* startingWith<Item>(first: Item, rest: Iterable<Item>): Generator<Item> {
  yield first;
  yield* rest;
}

/** Stores the fixes, events and rejects of a log or a track. */
export function putFixesEventsRejects(
  store: Store,
  log: string,
  { fixes, events, rejects }: { fixes: Fixes; events: PlacedEvent[]; rejects: Reject[] },
  period: Period,
): LogFiles {
  const chosenFixes = Array.from(fixBatches(fixes), (batch) => clipToPeriod(batch, period));
  return {
    fixes: putRows(store, FIXES, log, chosenFixes),
    events: putRows(store, EVENTS, log, [batchFromRows(EVENTS.columns, events)]),
    rejects: putRows(store, REJECTS, log, [batchFromRows(REJECTS.columns, rejects)]),
  };
}

export function shiftFixes(fixes: Fixes, offsetMs: number): Fixes {
  return offsetMs === 0 ? fixes : { ...fixes, timeMs: fixes.timeMs.map((timeMs) => timeMs + offsetMs) };
}

export function* fixBatches(fixes: Fixes): Generator<Batch> {
  for (let start = 0; start < fixes.timeMs.length; start += BATCH_ROWS) {
    const batch: Batch = { length: Math.min(BATCH_ROWS, fixes.timeMs.length - start), numbers: {}, texts: {} };
    for (const [name, field] of Object.entries(FIX_FIELDS)) {
      batch.numbers[name] = fixes[field].subarray(start, start + BATCH_ROWS);
    }
    yield batch;
  }
}

/** Joins the batches that `fixBatches` made into one set of columns. */
export function fixesOf(batches: Batch[]): Fixes {
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  const fixes = {} as Fixes;
  for (const [name, field] of Object.entries(FIX_FIELDS)) {
    fixes[field] = new Float64Array(length);
    batches.forEach((batch, index) => fixes[field].set(numbersOf(batch, name), index * BATCH_ROWS));
  }
  return fixes;
}

/** Keeps the rows whose `time` lies in the period. */
export function clipToPeriod<Rows extends Batch>(batch: Rows, period: Period): Rows {
  const times = batch.numbers.time!;
  if (leastOf(times) >= period.startMs && greatestOf(times) < period.endMs) return batch;
  const rows = Int32Array.from(times.keys()).filter((row) => isWithin(period, times[row]));
  const clipped: Batch = { length: rows.length, numbers: {}, texts: {} };
  for (const [name, values] of Object.entries(batch.numbers))
    clipped.numbers[name] = Float64Array.from(rows, (row) => values![row]);
  for (const [name, vector] of Object.entries(batch.texts)) {
    clipped.texts[name] = textFromIndices(
      rows.map((row) => vector!.codes[row]),
      (code) => vector!.values[code],
    );
  }
  return clipped as Rows;
}
