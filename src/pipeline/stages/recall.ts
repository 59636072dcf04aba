import type { LogFacts } from "../../domain/log.js";
import type { Store } from "../../store/store.js";
import type { Period } from "../settings/days.js";
import type { RunContext } from "./context.js";
import { placeKey, readKey, summariseKey, trackKey } from "./keys.js";
import type { LogJob, LogResult, PlaceResult, ReadResult, SummariseResult, TrackResult } from "./results.js";
import { gpsOffsetMs } from "./tracks.js";

/** A file with no times at all belongs to every period, so that what is wrong with it is reported. */
export function touchesPeriod(facts: LogFacts, { startMs, endMs }: Period, offsetMs = 0): boolean {
  const { first_time_ms: firstMs, last_time_ms: lastMs } = facts;
  return firstMs === null || lastMs === null || (firstMs + offsetMs < endMs && lastMs + offsetMs >= startMs);
}

/** Whether the period cuts nothing off the log. */
export function liesWithin({ first_time_ms: firstMs, last_time_ms: lastMs }: LogFacts, period: Period): boolean {
  return firstMs === null || lastMs === null || (firstMs >= period.startMs && lastMs < period.endMs);
}

/** Gives a log's stored results, or undefined if any of them is missing or damaged. */
export function recallLog(job: LogJob, context: RunContext, store: Store): LogResult | undefined {
  const read = store.recall<ReadResult>(readKey(job));
  if (!read || !touchesPeriod(read.value, context.period)) return read && { read };
  const key = placeKey(job, read.value, context);
  const summarise = store.recallWhole<SummariseResult>(summariseKey(key, context));
  const place = summarise && store.recallWhole<PlaceResult>(key);
  return place && { read, place, summarise };
}

export function recallTrack(job: LogJob, context: RunContext, store: Store): TrackResult | undefined {
  const read = store.recall<ReadResult>(readKey(job));
  if (!read || !touchesPeriod(read.value, context.period, gpsOffsetMs(context.settings))) return read && { read };
  const tables = store.recallWhole<Required<TrackResult>["tables"]>(trackKey(job, context, read.value));
  return tables && store.isWhole(read.files.parsed) ? { read, tables } : undefined;
}
